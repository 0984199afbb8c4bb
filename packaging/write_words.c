#include "packaging/describe.h"

#include "cli/help.h"
#include "models/catalog.h"

#include <string.h>

static void begin(const char *key, const char *subject) {
    printf("    '%s%s%s') echo '", key, *subject ? " " : "", subject);
}

static void end(void) {
    puts("' ;;");
}

static void write_list(const char *key, const char *subject, const char *const *words, int count) {
    begin(key, subject);
    for (int i = 0; i < count; i++)
        printf("%s%s", i ? " " : "", words[i]);
    end();
}

static void write_command(Arena *arena, const Command *command) {
    static const char *const OPERANDS[] = {
        [OPERAND_MODEL] = "MODEL", [OPERAND_WORD] = "PAPER", [OPERAND_OPTIONAL_WORD] = "NAME"};
    const char *operand = command->sweeps ? "COMMAND" : OPERANDS[command->operand];
    write_list("operand", command->name, &operand, 1);
    const Option *const *options = help_options(arena, command);
    begin("options", command->name);
    for (const Option *const *option = options; *option; option++)
        printf("%s ", (*option)->name);
    fputs("--help", stdout);
    end();
    for (const Option *const *option = options; *option; option++)
        if ((*option)->value)
            write_list("value", text_format(arena, "%s %s", command->name, (*option)->name),
                       &(*option)->value, 1);
}

static void write_model(Context *context, const char *name) {
    const char *text = catalog_text(context->arena, name);
    const Model *model = model_parse(context, name, text, strlen(text));
    if (!model)
        return;
    begin("parameters", name);
    for (int i = 0; i < model->parameter_count; i++)
        printf("%s= ", model->parameters[i].name);
    end();
    begin("variables", name);
    for (int i = 0; i < model->variable_count; i++)
        printf("%s= ", model->variables[i].name);
    end();
}

void write_words(Context *context) {
    puts("_hopflab_words() {\n    case \"$*\" in");
    begin("commands", "");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf("%s ", (*command)->name);
    end();
    begin("swept", "");
    for (const Command *const *command = COMMANDS; *command; command++)
        if ((*command)->operand == OPERAND_MODEL && !(*command)->runs_others)
            printf("%s ", (*command)->name);
    end();
    for (const Command *const *command = COMMANDS; *command; command++)
        write_command(context->arena, *command);
    write_list("formats", "", FORMAT_NAMES, FORMAT_COUNT);
    int count;
    const char **names = catalog_paper_names(context->arena, &count);
    write_list("papers", "", names, count);
    names = catalog_names(context->arena, &count);
    write_list("models", "", names, count);
    for (int i = 0; i < count; i++)
        write_model(context, names[i]);
    puts("    esac\n}");
}
