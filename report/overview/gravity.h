/* Verdicts in order of gravity: a mismatch, a violation, any kind of unfinished work, and last "holds". */
#pragma once
#include "base/failure.h"

/* The one that a reader most needs to know of. It is `a` if they are equally grave. */
verdict verdict_graver(verdict a, verdict b);
