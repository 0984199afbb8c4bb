/* Descriptions of the program, made from its own tables when it is built. */
#ifndef PACKAGING_DESCRIBE_H
#define PACKAGING_DESCRIBE_H

#include "core/context.h"

/* Prints the man page, from the texts of --help. */
void write_manual(Context *context);

/* Prints the shell function _hopflab_words, which tells completion.bash what the program knows. */
void write_words(Context *context);

#endif
