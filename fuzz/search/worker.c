/* Finds the libFuzzer target, starts it as a process, and watches it until it ends. */
#include "fuzz/search/worker.h"
#include "base/cores.h"
#include "base/memory.h"
#include "fuzz/search/encoding.h"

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

/* Exit statuses. */
enum { CANNOT_RUN = 127, LIBFUZZER_OUT_OF_MEMORY = 71 };

/* A worker that spends more processor time on one instance has hung. */
enum { MOST_SECONDS_AN_INSTANCE = 600 };

/* The file that holds this code: the shared library, or else the program. */
static char *find_own_file(void) {
    Dl_info unused;
    struct link_map *map;
    bool found = dladdr1((void *)find_own_file, &unused, (void **)&map, RTLD_DL_LINKMAP) != 0;
    if (found && map->l_name[0] != '\0')
        return realpath(map->l_name, NULL);
    return realpath("/proc/self/exe", NULL);
}

static char *find_program_near(const char *folder) {
    const char *const places[][2] = {{folder, "."},
                                     {folder, "../libexec/slfcheck"},
                                     {folder, "../../libexec/slfcheck"}, /* from lib/ARCHITECTURE */
                                     {SLFCHECK_PREFIX, "libexec/slfcheck"}};
    for (size_t i = 0; i < COUNT(places); i++) {
        char *program = memory_format("%s/%s/slfcheck-fuzzer", places[i][0], places[i][1]);
        if (access(program, X_OK) == 0)
            return program;
        free(program);
    }
    return NULL;
}

char *worker_find_program(failure *failure) {
    const char *named = getenv("SLFCHECK_FUZZER");
    if (named != NULL) {
        if (access(named, X_OK) == 0)
            return memory_format("%s", named);
        failure_format(failure, "cannot run %s; set SLFCHECK_FUZZER to slfcheck-fuzzer, or unset it", named);
        return NULL;
    }
    owned char *own_file = find_own_file();
    const char *folder = own_file != NULL ? dirname(own_file) : ".";
    char *program = find_program_near(folder);
    if (program == NULL)
        failure_format(
            failure,
            "slfcheck-fuzzer is not in %s; it needs clang and libFuzzer: install them (apt install "
            "clang libclang-rt-dev g++) and build again, or set SLFCHECK_FUZZER to its path",
            folder);
    return program;
}

/* In the child: arranges to die with the parent, keeps the two files open, and silences libFuzzer. */
static bool prepare_child(pid_t parent, int memory, int socket) {
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0)
        return false;
    if (getppid() != parent) /* It has died already. */
        return false;
    if (fcntl(memory, F_SETFD, 0) != 0)
        return false;
    if (fcntl(socket, F_SETFD, 0) != 0)
        return false;
    int nowhere = open("/dev/null", O_RDWR);
    if (nowhere < 0)
        return false;
    return dup2(nowhere, STDERR_FILENO) >= 0;
}

/* Another thread may hold a lock at the fork, so the child makes system calls alone. The search deals with
 * signals and hangs, and keeps the input, so libFuzzer is told to leave those alone. It is also told to name
 * no functions, for which it would start a symbolizer. */
static pid_t spawn(const worker_orders *orders, int memory, int socket) {
    char **variables = worker_settings_to_environment(&orders->settings, memory, socket);
    char seed[32], length[32];
    snprintf(seed, sizeof seed, "-seed=%u", orders->seed);
    snprintf(length, sizeof length, "-max_len=%d", CANDIDATE_MOST_BYTES);
    cpu_set_t cores;
    bool pinned = cores_unpinned(&cores);
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0) {
        if (pinned)
            sched_setaffinity(0, sizeof cores, &cores);
        if (prepare_child(parent, memory, socket))
            execle(orders->program, "slfcheck-fuzzer", seed, length, "-reload=0", "-verbosity=0",
                   "-timeout=0", "-print_funcs=0", "-detect_leaks=0", "-exact_artifact_path=/dev/null",
                   "-handle_int=0", "-handle_term=0", "-handle_usr1=0", "-handle_usr2=0", "-handle_abrt=0",
                   "-handle_segv=0", "-handle_bus=0", "-handle_ill=0", "-handle_fpe=0", NULL, variables);
        _exit(CANNOT_RUN);
    }
    for (char **variable = variables; *variable != NULL; variable++)
        free(*variable);
    free(variables);
    return child;
}

static channel *open_channel(int memory, const worker_orders *orders) {
    if (memory < 0)
        return NULL;
    if (ftruncate(memory, sizeof(channel)) != 0)
        return NULL;
    channel *channel = mmap(NULL, sizeof *channel, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (channel == MAP_FAILED)
        return NULL;
    channel->version = CHANNEL_VERSION;
    channel->runs = orders->runs;
    channel->keep_going = orders->keep_going;
    return channel;
}

static bool cannot_start(failure *failure) {
    return failure_set(failure, "cannot start a worker: %s; use fewer --threads", strerror(errno));
}

static bool start_process(worker *self, const worker_orders *orders, int memory, failure *failure) {
    self->channel = open_channel(memory, orders);
    if (self->channel == NULL)
        return cannot_start(failure);
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return cannot_start(failure);
    self->socket = ends[0];
    pid_t child = spawn(orders, memory, ends[1]);
    if (child > 0)
        self->pid = child;
    else
        cannot_start(failure);
    close(ends[1]);
    return child > 0;
}

bool worker_start(worker *self, const worker_orders *orders, const candidate *const *corpus, size_t entries,
                  failure *failure) {
    *self = (worker){.socket = -1};
    int memory = memfd_create("slfcheck", MFD_CLOEXEC);
    bool started = start_process(self, orders, memory, failure);
    if (memory >= 0)
        close(memory);
    if (!started) {
        worker_clear(self);
        return false;
    }
    /* A send fails only if the worker has died, which its status will show. */
    for (size_t i = 0; i < entries; i++)
        send(self->socket, corpus[i], candidate_bytes(corpus[i]), MSG_NOSIGNAL);
    shutdown(self->socket, SHUT_WR);
    return true;
}

/* Closes the socket, and waits for the process to end. */
static void collect(worker *self) {
    if (self->socket >= 0)
        close(self->socket);
    self->socket = -1;
    if (self->pid == 0)
        return;
    /* This status stands if the caller ignores SIGCHLD, since none then comes back. */
    self->status = self->killed ? SIGKILL : 0;
    pid_t result;
    do
        result = waitpid(self->pid, &self->status, 0);
    while (result < 0 && errno == EINTR);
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
    bool has_ended = length == 0 || (length < 0 && errno == ECONNRESET);
    if (!has_ended) /* It lives, but can no longer be understood. */
        kill(self->pid, SIGKILL);
    collect(self);
    return false;
}

static bool read_processor_seconds(double *seconds, pid_t pid) {
    clockid_t clock;
    if (clock_getcpuclockid(pid, &clock) != 0)
        return false;
    struct timespec used;
    if (clock_gettime(clock, &used) != 0)
        return false;
    *seconds = (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
    return true;
}

void worker_update(worker *self) {
    if (self->pid == 0)
        return;
    if (!read_processor_seconds(&self->busy, self->pid))
        return;
    if (self->counted != self->channel->tally.instances) {
        self->counted = self->channel->tally.instances;
        self->busy_before = self->busy;
    }
    self->hung = self->busy - self->busy_before > MOST_SECONDS_AN_INSTANCE;
    if (self->hung)
        kill(self->pid, SIGKILL);
}

/* Leaves a process that has ended to be collected. */
static bool is_running(const worker *self) {
    if (self->pid == 0)
        return false;
    siginfo_t ended = {0};
    if (waitid(P_PID, self->pid, &ended, WEXITED | WNOHANG | WNOWAIT) != 0)
        return false;
    return ended.si_pid == 0;
}

void worker_kill(worker *self) {
    if (!is_running(self))
        return;
    kill(self->pid, SIGKILL);
    self->killed = true;
}

/* The signal that ended it, or 0. */
static int fatal_signal(const worker *self) { return WIFSIGNALED(self->status) ? WTERMSIG(self->status) : 0; }

static const char *explain_status(int status) {
    if (status == LIBFUZZER_OUT_OF_MEMORY)
        return " (out of memory)";
    if (status == CANNOT_RUN)
        return " (slfcheck-fuzzer cannot be run)";
    return "";
}

bool worker_crashed(const worker *self, failure *how) {
    int signal = fatal_signal(self);
    int status = WEXITSTATUS(self->status);
    if (self->channel->state != WORKER_RUNNING)
        return false;
    if (self->killed && signal == SIGKILL)
        return false;
    if (self->hung)
        failure_format(how, "it spent %d s of processor time on one instance", MOST_SECONDS_AN_INSTANCE);
    else if (signal != 0)
        failure_format(how, "it died of signal %d (%s)", signal, strsignal(signal));
    else
        failure_format(how, "it exited with status %d%s", status, explain_status(status));
    return true;
}

bool worker_was_stopped(const worker *self) {
    return fatal_signal(self) == SIGINT || fatal_signal(self) == SIGTERM;
}

void worker_clear(worker *self) {
    worker_kill(self);
    collect(self);
    if (self->channel != NULL)
        munmap(self->channel, sizeof *self->channel);
}
