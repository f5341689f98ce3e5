/* A proof's verdict, and its report. */
#pragma once
#include "run/request.h"
#include "verify/prove/proof.h"

/* Each instance in it has been through the reference engine. A merge also names the shards that it lacks. */
report *proof_report(const request *request, const proof *proof, bool merged);
