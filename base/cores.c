/* Asks OpenMP, the environment and the control groups how many cores there are to use. */
#include "base/cores.h"
#include "base/limits.h"
#include "base/memory.h"

#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A limit that is not positive is none. */
static int tighter(int cores, long long limit) { return limit > 0 && limit < cores ? (int)limit : cores; }

/* The first two numbers of a file. Each is 0 if it is absent, or "max". */
typedef struct {
    long long first, second;
} number_pair;

static number_pair read_numbers(const char *folder, const char *name) {
    number_pair numbers = {0, 0};
    owned char *path = memory_format("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (file == NULL)
        return numbers;
    char line[64];
    if (fgets(line, sizeof line, file) != NULL) {
        char *rest;
        numbers.first = strtoll(line, &rest, 10);
        numbers.second = strtoll(rest, NULL, 10);
    }
    fclose(file);
    return numbers;
}

/* A group may use its quota of CPU time in each period. Returns that in cores, rounded up, or 0. */
static long long cores_of_group(const char *folder) {
    number_pair numbers = read_numbers(folder, "cpu.max");
    long long quota = numbers.first;
    long long period = numbers.second;
    if (quota <= 0) { /* version 1 has two files */
        quota = read_numbers(folder, "cpu.cfs_quota_us").first;
        period = read_numbers(folder, "cpu.cfs_period_us").first;
    }
    if (quota <= 0 || period <= 0)
        return 0;
    return (quota - 1) / period + 1;
}

/* The line is ID:CONTROLLERS:GROUP, and is cut to pieces here. Version 2 names no controllers. */
static int cores_of_line(char *line, const char *mount) {
    line[strcspn(line, "\n")] = '\0';
    char *group = line;
    strsep(&group, ":");
    const char *controllers = strsep(&group, ":");
    if (group == NULL || (*controllers != '\0' && strstr(controllers, "cpu") == NULL))
        return INT_MAX;
    int cores = INT_MAX;
    for (;;) {
        owned char *folder = memory_format("%s/%s%s", mount, controllers, group);
        cores = tighter(cores, cores_of_group(folder));
        char *last_slash = strrchr(group, '/');
        if (last_slash == NULL)
            return cores;
        *last_slash = '\0';
    }
}

int cores_of_quota(const char *listing, const char *mount) {
    FILE *file = fopen(listing, "re");
    if (file == NULL)
        return INT_MAX;
    int cores = INT_MAX;
    char line[PATH_MAX];
    while (fgets(line, sizeof line, file) != NULL)
        cores = tighter(cores, cores_of_line(line, mount));
    fclose(file);
    return cores;
}

int cores_allowed(void) {
    static const char *const variables[] = {"OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "SLURM_CPUS_PER_TASK",
                                            "SLURM_CPUS_ON_NODE"};
    int cores = tighter(LIMIT_THREADS, omp_get_num_procs());
    for (size_t i = 0; i < COUNT(variables); i++) {
        const char *value = getenv(variables[i]);
        if (value != NULL)
            cores = tighter(cores, strtoll(value, NULL, 10));
    }
    return tighter(cores, cores_of_quota("/proc/self/cgroup", "/sys/fs/cgroup"));
}

bool cores_unpinned(cpu_set_t *cores) {
    CPU_ZERO(cores);
    for (int place = 0; place < omp_get_num_places(); place++) {
        int count = omp_get_place_num_procs(place);
        owned int *members = memory_new(count, sizeof *members);
        omp_get_place_proc_ids(place, members);
        for (int i = 0; i < count; i++)
            CPU_SET(members[i], cores);
    }
    return CPU_COUNT(cores) > 0;
}
