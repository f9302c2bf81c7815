; The axioms about bits in release.c, for every 64-bit number. "unsat" means that none can fail.
(define-sort word () (_ BitVec 64))
(define-fun number ((n Int)) word ((_ int2bv 64) n))
(define-fun is-highest ((x word) (i word)) Bool (= (bvlshr x i) (number 1)))
(define-fun is-lowest ((x word) (i word)) Bool
  (and (bvult i (number 64)) (= (bvshl x (bvsub (number 63) i)) #x8000000000000000)))

(declare-const any word)
(declare-const x word)
(declare-const y word)
(declare-const highest-x word)
(declare-const highest-y word)
(declare-const lowest-x word)
(declare-const lowest-y word)
(assert (and (is-highest x highest-x) (is-lowest x lowest-x)))
(assert (and (is-highest y highest-y) (is-lowest y lowest-y)))

(assert (not (and
  ; rises
  (=> (bvule x y) (bvule highest-x highest-y))
  ; doubles
  (=> (and (bvsgt x (number 0)) (= y (bvadd x x (number 1))))
      (= highest-y (bvadd highest-x (number 1))))
  ; ends
  (is-highest (number 1) (number 0)) (is-highest #x0000ffffffffffff (number 47))
  (is-highest #xffffffffffffffff (number 63))
  ; fit
  (=> (bvult any (number 64)) (is-highest (bvshl (number 1) any) any))
  ; masks
  (bvule (bvand x any) x) (bvule (bvand x any) any)
  ; highest_bit
  (bvule (bvshl (number 1) highest-x) x)
  ; lowest_bit
  (bvule lowest-x highest-x) (bvule (bvshl (number 1) lowest-x) x)
  (=> (= y (bvand x (bvsub x (number 1)))) (bvult lowest-x lowest-y))
  (is-highest (bvand x (bvneg x)) lowest-x)
  ; hashing_orders, whatever its third mask is
  (bvult (bvand x (bvsub x (number 1)) any) x)
  ; bit_length
  (bvult highest-x (number 64)) (distinct (bvadd any any (number 1)) (number 0)))))
(check-sat)
