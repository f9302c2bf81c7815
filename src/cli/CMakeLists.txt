add_executable(cairn-command
  main.c arguments.c commands.c input.c output.c progress.c terminal.c
  anchor.c reverse.c verify.c functions.c
  holder.c init.c next.c peek.c sync.c status.c
  database.c requests.c enroll.c accept.c list.c remove.c challenge.c
  phrase.c otp.c
  trace.c plan.c)
cairn_configure(cairn-command)
set_target_properties(cairn-command PROPERTIES OUTPUT_NAME cairn)
target_link_libraries(cairn-command
  PRIVATE cairn-text-layer cairn-study-layer cairn-verifier-static m)
