#include "cli/pebbling/schedules.h"
