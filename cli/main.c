/* The program: arguments in, a terminal and an exit status out. It is a client of the library like any other.
 */
#include "cli/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is(const char *word, const char *expected) { return strcmp(word, expected) == 0; }

static bool is_command(const char *word) {
    char *help = slfcheck_help(word);
    bool exists = help != NULL;
    free(help);
    return exists;
}

/* `command` is NULL for the program's own help. */
static slfcheck_status print_help(FILE *stream, const char *command) {
    char *help = slfcheck_help(command);
    if (!help) {
        terminal_complain("out of memory");
        return SLFCHECK_REFUSED;
    }
    fputs(help, stream);
    free(help);
    return SLFCHECK_HOLDS;
}

static bool is_question(const char *word) {
    return is(word, "--version") || is(word, "--help") || is(word, "-h");
}

static slfcheck_status answer(const char *question, const char *command) {
    if (!is(question, "--version"))
        return print_help(stdout, command);
    printf("slfcheck %s\n", slfcheck_version());
    return SLFCHECK_HOLDS;
}

/* `--name`, `--name=value` or `--name value`. Returns how many words it took, or 0 after a complaint. */
static int take_option(slfcheck_request *request, const char *command, char **words) {
    char *value = words[0];
    const char *word = strsep(&value, "=");
    const char *name = word + strlen("--");
    const char *argument = word[1] == '-' ? slfcheck_argument(command, name) : NULL;
    if (!argument) {
        terminal_complain("%s has no option %s; 'slfcheck %s --help' lists its options", command, word,
                          command);
        return 0;
    }
    bool is_flag = is(argument, "");
    if (is_flag && value) {
        terminal_complain("%s takes no value; write it alone", word);
        return 0;
    }
    if (is_flag || value) {
        slfcheck_add(request, name, is_flag ? "" : value);
        return 1;
    }
    if (!words[1]) {
        terminal_complain("%s needs a value, as in %s %s", word, word, argument);
        return 0;
    }
    slfcheck_add(request, name, words[1]);
    return 2;
}

/* "-" alone is standard input. */
static bool is_option(const char *word) { return word[0] == '-' && word[1] != '\0'; }

static slfcheck_status run(slfcheck_request *request, const char *command, char **words) {
    if (!is_command(command)) /* the library says so */
        return terminal_run(request);
    bool options_ended = false;
    while (*words) {
        int taken = 1;
        if (options_ended || !is_option(*words))
            slfcheck_add_file(request, *words);
        else if (is(*words, "--"))
            options_ended = true;
        else if (is_question(*words))
            return answer(*words, command);
        else
            taken = take_option(request, command, words);
        if (taken == 0)
            return SLFCHECK_REFUSED;
        words += taken;
    }
    return terminal_run(request);
}

int main(int argc, char **argv) {
    terminal_prepare();
    if (argc < 2) {
        print_help(stderr, NULL);
        return terminal_close(SLFCHECK_REFUSED);
    }
    if (is_question(argv[1]) || is(argv[1], "help"))
        return terminal_close(answer(argv[1], NULL));
    slfcheck_request *request = slfcheck_new(argv[1]);
    slfcheck_status status = run(request, argv[1], argv + 2);
    slfcheck_free(request);
    return terminal_close(status);
}
