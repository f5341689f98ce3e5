/* A file's bytes: unpacked if it is gzip, counted against a limit, and hashed. */
#pragma once
#include "base/failure.h"

#include <stdint.h>
#include <stdio.h>

typedef struct byte_source byte_source;

byte_source *bytes_open(FILE *stream, uint64_t most_bytes);
void bytes_close(byte_source *bytes);

/* `*length` is less than `room` only at the end. */
bool bytes_read(byte_source *bytes, char *out, size_t room, size_t *length, failure *failure);

/* The XXH3-128 of the unpacked bytes that were read so far. */
void bytes_hash(const byte_source *bytes, char hex[33]);
