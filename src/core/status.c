#include <cairn/core.h>

const char *cairn_status_text(cairn_status status)
{
    static const char texts[][40] = {
        [CAIRN_OK] = "done",
        [CAIRN_INVALID] = "invalid input",
        [CAIRN_UNFINISHED] = "set-up is unfinished",
        [CAIRN_EXHAUSTED] = "too few values left",
        [CAIRN_FUNCTION_FAILED] = "the function failed",
        [CAIRN_REJECTED] = "wrong value",
        [CAIRN_REPLAYED] = "value already used",
        [CAIRN_BEYOND_WINDOW] = "value beyond the window",
        [CAIRN_DAMAGED] = "damaged state",
        [CAIRN_FOREIGN] = "foreign state: other function or shape",
        [CAIRN_NEWER] = "state in a newer format",
        [CAIRN_SYSTEM] = "system or storage error",
        [CAIRN_STOPPED] = "stopped by the caller",
        [CAIRN_EXISTS] = "already exists",
        [CAIRN_FORKED] = "handle of another process",
        [CAIRN_UNKNOWN_NAME] = "unknown name",
        [CAIRN_REUSED] = "chain used before",
        [CAIRN_HELD] = "held by a login",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}
