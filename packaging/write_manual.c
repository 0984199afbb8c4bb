#include "packaging/describe.h"

#include "cli/help.h"
#include "core/installation.h"

#include <string.h>

/* One line of text. No character of it is a request or an escape, and each can be pasted. */
static void write_text(const char *text, size_t length) {
    static const char SPECIAL[] = "\\-'`^~\"";
    static const char *const ESCAPES[] = {"\\e",   "\\-",   "\\(aq", "\\(ga",
                                          "\\(ha", "\\(ti", "\\(dq"};
    if (*text == '.')
        fputs("\\&", stdout);
    for (const char *at = text; at < text + length;) {
        const uint32_t character = text_take_character(&at);
        const int special = text_find_character(character, SPECIAL);
        if (special >= 0)
            fputs(ESCAPES[special], stdout);
        else
            printf(character < 128 ? "%c" : "\\[u%04X]", (unsigned)character);
    }
}

/* Empty lines part the paragraphs, and indented lines stand as they are. */
static void write_paragraphs(const char *text) {
    bool verbatim = false;
    while (*text) {
        const size_t length = strcspn(text, "\n");
        if (verbatim != (*text == ' '))
            puts(verbatim ? ".EE" : ".EX");
        verbatim = *text == ' ';
        write_text(text, length);
        puts(length ? "" : ".PP");
        text += length + (text[length] == '\n');
    }
    if (verbatim)
        puts(".EE");
}

static void write_pair(const char *bold, const char *italic) {
    fputs("\\fB", stdout);
    write_text(bold, strlen(bold));
    if (italic) {
        fputs("\\fR \\fI", stdout);
        write_text(italic, strlen(italic));
    }
    puts("\\fR");
}

static void write_command(Arena *arena, const Command *command) {
    printf(".SS %s\n", command->name);
    write_pair(text_format(arena, "hopflab %s", command->name), command->usage);
    puts(".PP");
    write_paragraphs(command->description);
    for (const Option *const *option = help_options(arena, command); *option; option++) {
        puts(".TP");
        write_pair((*option)->name, (*option)->value);
        write_paragraphs((*option)->help);
    }
    puts(".PP");
    write_paragraphs(text_format(arena, "Example:\n  hopflab %s", command->example));
}

void write_manual(Context *context) {
    printf(".TH HOPFLAB 1 \"\" \"hopflab %s\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\nhopflab \\- %s\n.SH SYNOPSIS\n",
           INSTALLATION.version, HELP_PURPOSE);
    write_pair("hopflab", "COMMAND MODEL [OPTION]...");
    puts(".br");
    write_pair("hopflab", "[COMMAND] --help");
    puts(".br");
    write_pair("hopflab --version", NULL);
    puts(".SH DESCRIPTION");
    write_paragraphs(HELP_MODEL);
    write_paragraphs("Results go to standard output, and notes to standard error. The commands:");
    for (const Command *const *command = COMMANDS; *command; command++) {
        puts(".TP 16");
        write_pair((*command)->name, NULL);
        write_paragraphs((*command)->summary);
    }
    puts(".SH COMMANDS");
    for (const Command *const *command = COMMANDS; *command; command++)
        write_command(context->arena, *command);
    puts(".SH EXIT STATUS");
    write_paragraphs(HELP_STATUSES);
    puts(".SH SEE ALSO\n.BR gnuplot (1)\n.PP");
    write_paragraphs("The manual, with the model format and the C library, starts at README.md\n"
                     "in share/doc/hopflab.");
}
