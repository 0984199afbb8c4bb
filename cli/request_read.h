/* From the words of a command line to a request. */
#ifndef CLI_REQUEST_READ_H
#define CLI_REQUEST_READ_H

#include "cli/command.h"

/* `words` start with the command's name. */
bool request_parse(Context *context, int count, const char *const *words, Request *request);

/* The two halves of request_parse: the first opens no file, and the second loads the model unless
   the request has been given one. */
bool request_read(Context *context, int count, const char *const *words, Request *request);
bool request_prepare(Context *context, Request *request);

/* Checks that a file to be written for this option is not the input, the table or the figure. */
bool request_check_further_file(Context *context, const Request *request, const Option *option,
                                const char *path);

/* Whether the path leads to the file that the operand names. */
bool request_is_input(const Request *request, const char *path);

#endif
