#include "fuzz/search/worker.h"
#include "base/cores.h"
#include "base/memory.h"

#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <link.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CANNOT_RUN = 127, LIBFUZZER_OUT_OF_MEMORY = 71, MOST_SECONDS_AN_INSTANCE = 600 };

/* The file that holds this code: the shared library, or else the program. */
static char *find_own_file(void) {
    Dl_info unused;
    struct link_map *map;
    bool shared = dladdr1((void *)find_own_file, &unused, (void **)&map, RTLD_DL_LINKMAP) && *map->l_name;
    return realpath(shared ? map->l_name : "/proc/self/exe", NULL);
}

char *worker_find_program(failure *failure) {
    char *own = find_own_file(), *program = NULL;
    const char *folder = own ? dirname(own) : ".", *named = getenv("SLFCHECK_FUZZER");
    const char *const places[][2] = {{folder, "."},
                                     {folder, "../libexec/slfcheck"},
                                     {folder, "../../libexec/slfcheck"}, /* from lib/ARCHITECTURE */
                                     {SLFCHECK_PREFIX, "libexec/slfcheck"}};
    for (size_t i = 0; i < COUNT(places) && !program; i++) {
        program = named ? memory_format("%s", named)
                        : memory_format("%s/%s/slfcheck-fuzzer", places[i][0], places[i][1]);
        if (access(program, X_OK)) {
            free(program);
            program = NULL;
        }
    }
    if (!program && named)
        failure_format(failure, "cannot run %s; set SLFCHECK_FUZZER to slfcheck-fuzzer, or unset it", named);
    else if (!program)
        failure_format(
            failure,
            "slfcheck-fuzzer is not in %s; it needs clang and libFuzzer: install them (apt install "
            "clang libclang-rt-dev g++) and build again, or set SLFCHECK_FUZZER to its path",
            folder);
    free(own);
    return program;
}

/* The caller's own settings would change the claim, or make libgomp pin every worker to the first core. */
static bool is_inherited(const char *variable) {
    static const char *const withheld[] = {CHANNEL_PREFIX, "OMP_", "GOMP_"};
    for (size_t i = 0; i < COUNT(withheld); i++)
        if (!strncmp(variable, withheld[i], strlen(withheld[i])))
            return false;
    return true;
}

static char *variable(const char *key, const char *value) {
    char *text = memory_format(CHANNEL_PREFIX "%s=%s", key, value);
    for (char *at = text; *at != '='; at++)
        *at = (char)toupper(*at);
    return text;
}

/* Ends with NULL. */
static char **list_variables(const worker_orders *orders, int memory, int socket) {
    enum { OWN_VARIABLES = 4 };
    size_t inherited = 0;
    while (environ && environ[inherited])
        inherited++;
    char **variables = memory_new(inherited + OWN_VARIABLES + CLAIM_PARTS + 1, sizeof(char *));
    size_t count = 0;
    for (size_t i = 0; i < inherited; i++)
        if (is_inherited(environ[i]))
            variables[count++] = memory_format("%s", environ[i]);

    owned char *jobs = memory_format("%zu", orders->most_jobs);
    owned char *channel = memory_format("%d %d", memory, socket);
    variables[count++] = variable("jobs", jobs);
    variables[count++] = variable("goal", orders->flow_goal ? "flow" : "local");
    variables[count++] = variable("audit", orders->audit ? "1" : "0");
    variables[count++] = variable("channel", channel);

    claim_text claim;
    claim_departures(&claim, orders->claim);
    claim.eps = exact_text(orders->claim->policy.eps);
    for (size_t part = 0; part < CLAIM_PARTS; part++)
        if (claim_text_get(&claim, part))
            variables[count++] = variable(claim_part_key(part), claim_text_get(&claim, part));
    claim_text_clear(&claim);
    return variables;
}

/* Another thread may hold a lock at the fork, so the child makes system calls alone. The search deals with
 * signals and hangs, and keeps the input, so libFuzzer is told to leave those alone. To name functions, it
 * would start a symbolizer. */
static pid_t spawn(const worker_orders *orders, int memory, int socket) {
    char **variables = list_variables(orders, memory, socket), seed[32], length[32];
    snprintf(seed, sizeof seed, "-seed=%u", orders->seed);
    snprintf(length, sizeof length, "-max_len=%d", CANDIDATE_MOST_BYTES);
    cpu_set_t cores;
    bool pinned = cores_unpinned(&cores);
    pid_t parent = getpid(), child = fork();
    if (!child) {
        if (pinned)
            sched_setaffinity(0, sizeof cores, &cores);
        int nowhere = open("/dev/null", O_RDWR);
        if (nowhere >= 0 && !prctl(PR_SET_PDEATHSIG, SIGKILL) && getppid() == parent &&
            !fcntl(memory, F_SETFD, 0) && !fcntl(socket, F_SETFD, 0) && dup2(nowhere, STDERR_FILENO) >= 0)
            execle(orders->program, "slfcheck-fuzzer", seed, length, "-reload=0", "-verbosity=0",
                   "-timeout=0", "-print_funcs=0", "-detect_leaks=0", "-exact_artifact_path=/dev/null",
                   "-handle_int=0", "-handle_term=0", "-handle_usr1=0", "-handle_usr2=0", "-handle_abrt=0",
                   "-handle_segv=0", "-handle_bus=0", "-handle_ill=0", "-handle_fpe=0", NULL, variables);
        _exit(CANNOT_RUN);
    }
    for (char **variable = variables; *variable; variable++)
        free(*variable);
    free(variables);
    return child;
}

static channel *open_channel(int memory, const worker_orders *orders) {
    if (memory < 0 || ftruncate(memory, sizeof(channel)))
        return NULL;
    channel *channel = mmap(NULL, sizeof *channel, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (channel == MAP_FAILED)
        return NULL;
    channel->version = CHANNEL_VERSION;
    channel->runs = orders->runs;
    channel->keep_going = orders->keep_going;
    return channel;
}

bool worker_start(worker *self, const worker_orders *orders, const candidate *const *corpus, size_t entries,
                  failure *failure) {
    int memory = memfd_create("slfcheck", MFD_CLOEXEC), ends[2] = {-1, -1};
    pid_t child = -1;
    channel *channel = open_channel(memory, orders);
    if (channel && !socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
        child = spawn(orders, memory, ends[1]);
    if (child < 0)
        failure_format(failure, "cannot start a worker: %s; use fewer --threads", strerror(errno));
    *self = (worker){.pid = child > 0 ? child : 0, .socket = ends[0], .channel = channel};
    if (memory >= 0)
        close(memory);
    if (ends[1] >= 0)
        close(ends[1]);
    if (child < 0) {
        worker_clear(self);
        return false;
    }
    /* A send fails only if the worker has died, which its status will show. */
    for (size_t i = 0; i < entries; i++)
        send(self->socket, corpus[i], candidate_bytes(corpus[i]), MSG_NOSIGNAL);
    shutdown(self->socket, SHUT_WR);
    return true;
}

static void collect(worker *self) {
    if (self->socket >= 0)
        close(self->socket);
    self->socket = -1;
    if (self->pid) /* stands where the caller ignores SIGCHLD, and no status comes back */
        self->status = self->killed ? SIGKILL : 0;
    while (self->pid && waitpid(self->pid, &self->status, 0) < 0 && errno == EINTR)
        ;
    self->pid = 0;
}

bool worker_receive(worker *self, candidate *found) {
    if (self->socket < 0)
        return false;
    ssize_t length = recv(self->socket, found, sizeof *found, MSG_DONTWAIT);
    if (length > 0 && (size_t)length == candidate_bytes(found))
        return true;
    if (length < 0 && (errno == EAGAIN || errno == EINTR))
        return false;
    if (length > 0 || (length < 0 && errno != ECONNRESET)) /* it can no longer be heard */
        kill(self->pid, SIGKILL);
    collect(self);
    return false;
}

void worker_look(worker *self) {
    clockid_t clock;
    struct timespec used;
    if (!self->pid || clock_getcpuclockid(self->pid, &clock) || clock_gettime(clock, &used))
        return;
    self->busy = (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
    if (self->counted != self->channel->tally.instances)
        self->counted = self->channel->tally.instances, self->busy_before = self->busy;
    if ((self->hung = self->busy - self->busy_before > MOST_SECONDS_AN_INSTANCE))
        kill(self->pid, SIGKILL);
}

void worker_kill(worker *self) {
    siginfo_t ended = {0};
    if (!self->pid || waitid(P_PID, self->pid, &ended, WEXITED | WNOHANG | WNOWAIT) || ended.si_pid)
        return;
    kill(self->pid, SIGKILL);
    self->killed = true;
}

bool worker_crashed(const worker *self, failure *how) {
    int signal = WIFSIGNALED(self->status) ? WTERMSIG(self->status) : 0, status = WEXITSTATUS(self->status);
    if (self->channel->state != WORKER_RUNNING || (self->killed && signal == SIGKILL))
        return false;
    if (self->hung)
        failure_format(how, "it spent %d s of processor time on one instance", MOST_SECONDS_AN_INSTANCE);
    else if (signal)
        failure_format(how, "it died of signal %d (%s)", signal, strsignal(signal));
    else
        failure_format(how, "it exited with status %d%s", status,
                       status == LIBFUZZER_OUT_OF_MEMORY ? " (out of memory)"
                       : status == CANNOT_RUN            ? " (slfcheck-fuzzer cannot be run)"
                                                         : "");
    return true;
}

bool worker_was_stopped(const worker *self) {
    return WIFSIGNALED(self->status) &&
           (WTERMSIG(self->status) == SIGINT || WTERMSIG(self->status) == SIGTERM);
}

void worker_clear(worker *self) {
    worker_kill(self);
    collect(self);
    if (self->channel)
        munmap(self->channel, sizeof *self->channel);
}
