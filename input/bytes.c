/* Reads plain and gzip files. zlib's own gzread would pass over whatever follows the packed data, rows
 * included. */
#include "input/bytes.h"
#include "base/memory.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <xxhash.h>
#include <zlib.h>

struct byte_source {
    FILE *stream;
    uint64_t left, most;
    XXH3_state_t *hash;
    bool packed;
    bool within_member; /* a gzip file is a series of members, with any zeros between them */
    z_stream zlib;      /* its input is the unread part of `block`, packed or not */
    unsigned char block[1 << 14];
};

/* Reads the next block if the last is used up. False if there is nothing more. */
static bool has_input(byte_source *bytes) {
    if (bytes->zlib.avail_in == 0 && !ferror(bytes->stream)) {
        bytes->zlib.avail_in = fread(bytes->block, 1, sizeof bytes->block, bytes->stream);
        bytes->zlib.next_in = bytes->block;
    }
    return bytes->zlib.avail_in > 0;
}

static bool has_gzip_mark(const unsigned char *block) { return block[0] == 0x1f && block[1] == 0x8b; }

byte_source *bytes_open(FILE *stream, uint64_t most_bytes) {
    enum { GZIP_FORMAT = 16 + MAX_WBITS };
    byte_source *bytes = memory_new(1, sizeof *bytes);
    bytes->stream = stream;
    bytes->most = most_bytes;
    bytes->left = most_bytes;
    bytes->hash = memory_present(XXH3_createState());
    XXH3_128bits_reset(bytes->hash);
    bytes->packed = has_input(bytes) && has_gzip_mark(bytes->block);
    if (bytes->packed && inflateInit2(&bytes->zlib, GZIP_FORMAT) != Z_OK)
        memory_exhausted();
    return bytes;
}

void bytes_close(byte_source *bytes) {
    if (bytes->packed)
        inflateEnd(&bytes->zlib);
    XXH3_freeState(bytes->hash);
    free(bytes);
}

static size_t copy(byte_source *bytes, char *out, size_t room) {
    z_stream *zlib = &bytes->zlib;
    size_t length = zlib->avail_in < room ? zlib->avail_in : room;
    memcpy(out, zlib->next_in, length);
    zlib->next_in += length;
    zlib->avail_in -= length;
    if (!ferror(bytes->stream))
        length += fread(out + length, 1, room - length, bytes->stream);
    return length;
}

static bool unpack(byte_source *bytes, char *out, size_t room, size_t *length, failure *failure) {
    assert(room <= UINT_MAX); /* zlib counts in unsigned ints */
    z_stream *zlib = &bytes->zlib;
    zlib->next_out = (unsigned char *)out;
    zlib->avail_out = room;
    while (zlib->avail_out > 0 && (has_input(bytes) || bytes->within_member)) {
        bool padding = !bytes->within_member && *zlib->next_in == 0;
        if (padding) {
            zlib->next_in++;
            zlib->avail_in--;
            continue;
        }
        int status = inflate(zlib, Z_NO_FLUSH);
        bytes->within_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END)
            inflateReset(zlib);
        else if (status == Z_MEM_ERROR)
            memory_exhausted();
        else if (status != Z_OK)
            return failure_set(failure, "the gzip data is %s; copy the file again",
                               status == Z_BUF_ERROR ? "truncated" : "damaged");
    }
    *length = room - zlib->avail_out;
    return true;
}

bool bytes_read(byte_source *bytes, char *out, size_t room, size_t *length, failure *failure) {
    bool intact = true;
    *length = 0;
    if (bytes->packed)
        intact = unpack(bytes, out, room, length, failure);
    else
        *length = copy(bytes, out, room);
    /* An error of the stream is the cause of any damage that zlib saw. */
    if (ferror(bytes->stream))
        return failure_set(failure, "cannot read: %s; give the path of a job file", strerror(errno));
    if (!intact)
        return false;
    if (*length > bytes->left)
        return failure_set(
            failure, "past the limit of %" PRIu64 " bytes, unpacked; raise it with --max-bytes", bytes->most);
    bytes->left -= *length;
    XXH3_128bits_update(bytes->hash, out, *length);
    return true;
}

void bytes_hash(const byte_source *bytes, char hex[33]) {
    XXH128_hash_t hash = XXH3_128bits_digest(bytes->hash);
    snprintf(hex, 33, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
}
