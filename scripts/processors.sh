#!/bin/sh
# Prints how many jobs to run at once. Only nproc heeds a limit on this process, and a Mac lacks it.
nproc 2>/dev/null || getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1
