/* What the charts of ratios share: their axis, the mark for a measurement, and the keys to those marks. */
#pragma once
#include "draw/page/chart.h"
#include "report/overview/overview.h"

/* Takes in 1, and the bounds and ratios of the measurements. */
axis ratio_axis(const measurement_span *span, measure measure);

/* Its form tells how the ratio came to be known. Nothing for NULL. */
void ratio_mark(chart *chart, const measurement *found, measure measure, double x);

/* The keys for the bound if it is `bounded`, for what was found, and for any proofs. */
void ratio_keys(gallery *gallery, const claim_group *group, bool bounded);
