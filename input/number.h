/* A number in a cell, with a decimal point or comma, and with thousands set apart. */
#pragma once
#include "input/conventions.h"

value_state number_parse(mpq_ptr value, span text, conventions *conventions, failure *failure);

/* Notes that the file has this decimal mark. Refuses it if the file has shown the other. */
bool number_show_mark(conventions *conventions, char mark, failure *failure);
