#!/usr/bin/env bash
# A phone call paid by ticks. The caller signs one anchor, and each tick then costs one hash to
# check. It works in a folder that is then removed.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
export CAIRN_DB=company.db

# Once: the bank knows the caller's public key.
ssh-keygen -q -t ed25519 -N '' -f caller.key
echo "caller $(cat caller.key.pub)" >signers

# Prints the anchor in the promise, if the caller signed it and it is made out to this payee.
promised_anchor() {
    ssh-keygen -q -Y verify -f signers -I caller -n ticks -s promise.sig <promise &&
        sed -n 's/^pay company 1 cent a step below //p' promise | grep .
}

# The caller opens the call.
anchor=$(cairn init call.chain --length 3600)
echo "pay company 1 cent a step below $anchor" >promise
ssh-keygen -q -Y sign -f caller.key -n ticks promise

# The company checks that one signature, and then takes payments.
anchor=$(promised_anchor)
cairn enroll caller "$anchor"
for cents in 1 1 5 60; do
    cairn accept caller "$(cairn next call.chain --skip $((cents - 1)))"
done
cairn list caller --json | jq '.[0] | {anchor, latest}' >claim.json

# The bank has only the promise and the claim. A real one also notes the anchor, to pay it once.
anchor=$(promised_anchor)
[[ $(jq -r .anchor claim.json) == "$anchor" ]]
proved=$(cairn verify -- "$anchor" "$(jq -r .latest claim.json)")
echo "The bank pays $(($(cut -d: -f2 <<<"$anchor") - $(cut -d: -f2 <<<"$proved"))) cents."
