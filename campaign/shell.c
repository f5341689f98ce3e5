/* Runs a shell command, and collects its output and its errors. */
#include "campaign/shell.h"
#include "base/text.h"

#include <string.h>

/* False unless the command ran and succeeded. */
static bool run_into(FILE *output, const char *command) {
    owned char *redirected = memory_format("{ %s; } 2>&1 </dev/null", command);
    FILE *pipe = popen(redirected, "re"); /* NOLINT(cert-env33-c): each word is quoted */
    if (!pipe)
        return false;
    for (int byte = fgetc(pipe); byte != EOF; byte = fgetc(pipe))
        fputc(byte, output);
    return pclose(pipe) == 0;
}

static void drop_last_line_breaks(char *text) {
    for (size_t length = strlen(text); length > 0 && text[length - 1] == '\n'; length--)
        text[length - 1] = '\0';
}

char *shell_ask(const char *command, failure *failure) {
    text_stream text;
    bool succeeded = run_into(memory_stream(&text), command);
    char *answer = memory_text(&text);
    drop_last_line_breaks(answer);
    if (succeeded)
        return answer;
    failure_format(failure, "%s", answer[0] != '\0' ? answer : "no answer");
    free(answer);
    return NULL;
}
