/* The sections of the page, in their order there. Each is in the file of its name, and calls no other. A
 * section with nothing to show writes nothing. */
#pragma once
#include "draw/page/html.h"
#include "draw/page/instances.h"
#include "draw/page/words.h"

extern const char page_style[];

void section_banner(FILE *stream, const overview *overview);
void section_totals(FILE *stream, const overview *overview, const claim_group *group);
void section_nights(FILE *stream, const campaign_result *campaign);
void section_reproduce(FILE *stream, const overview *overview);
void section_counterexamples(FILE *stream, const overview *overview, byte_budget *budget);
void section_lower_bounds(FILE *stream, const overview *overview, byte_budget *budget);

/* These five are written for each claim. */
void section_by_eps(FILE *stream, const claim_group *group);
void section_by_jobs(FILE *stream, const claim_group *group);
void section_distributions(FILE *stream, const claim_group *group);
void section_witnesses(FILE *stream, const claim_group *group, byte_budget *budget);
void section_trend(FILE *stream, const overview *overview, const claim_group *group);

void section_power(FILE *stream, const overview *overview, byte_budget *budget);
