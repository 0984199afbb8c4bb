/* Which release this is, and where `make install` puts it. scripts/describe-installation generates
   the values. */
#ifndef CORE_INSTALLATION_H
#define CORE_INSTALLATION_H

typedef struct {
    const char *version; /* stays first: plug-ins of other releases are told by it */
    const char *plugin_folder;
    const char *plugins_from_program; /* the same folder, relative to the program's */
} Installation;

extern const Installation INSTALLATION;

#endif
