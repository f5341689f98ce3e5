/* The CPU quota, on control groups made of plain files. */
#include "base/cores.h"
#include "base/file.h"
#include "base/memory.h"
#include "tests/support.h"

#include <ftw.h>
#include <limits.h>
#include <string.h>

static void put(const char *root, const char *folder, const char *name, const char *text) {
    owned char *place = memory_format("%s/%s", root, folder);
    owned char *path = memory_format("%s/%s", place, name);
    assert_true(file_make_folders(place));
    assert_true(file_write_atomically(path, text, strlen(text), &(failure){0}));
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

static void the_tightest_quota_counts(void **state) {
    (void)state;
    char root[] = "/tmp/slfcheck-XXXXXX";
    assert_non_null(mkdtemp(root));
    owned char *listing = memory_format("%s/listing", root);
    assert_int_equal(cores_of_quota(listing, root), INT_MAX);
    put(root, ".", "listing", "0::/lab/job\n");
    put(root, "lab/job", "cpu.max", "max 100000\n");
    assert_int_equal(cores_of_quota(listing, root), INT_MAX);
    put(root, ".", "cpu.max", "800000 100000\n");
    assert_int_equal(cores_of_quota(listing, root), 8);
    put(root, "lab", "cpu.max", "250000 100000\n");
    assert_int_equal(cores_of_quota(listing, root), 3);

    put(root, ".", "listing", "5:memory:/lab\n4:cpu,cpuacct:/job\n");
    put(root, "cpu,cpuacct/job", "cpu.cfs_period_us", "100000\n");
    put(root, "cpu,cpuacct/job", "cpu.cfs_quota_us", "-1\n");
    assert_int_equal(cores_of_quota(listing, root), INT_MAX);
    put(root, "cpu,cpuacct/job", "cpu.cfs_quota_us", "200000\n");
    assert_int_equal(cores_of_quota(listing, root), 2);
    nftw(root, remove_one, 8, FTW_DEPTH | FTW_PHYS);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_tightest_quota_counts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
