#include "core/resource.h"

#include "core/text.h"

const char *resource_text(const char *path) {
    for (int i = 0; i < RESOURCE_COUNT; i++)
        if (text_equal(RESOURCES[i].path, path))
            return RESOURCES[i].text;
    return NULL;
}
