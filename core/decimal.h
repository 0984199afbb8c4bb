/* Printing doubles quickly: a long series or field is mostly this. */
#ifndef CORE_DECIMAL_H
#define CORE_DECIMAL_H

enum { DECIMAL_SIZE = 32 };

/* The same text as printf's "%.*g", for 1 to 17 digits. */
void decimal_format(char text[DECIMAL_SIZE], double value, int digits);

#endif
