/* Each thread's latest error. It lies on the heap: Go has this library's thread-local data put in a block
 * of under 2 KB that all libraries of the process share, and one that does not fit there cannot be loaded. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "bridge.h"

struct failure {
    mi_error details;
    char message[1024], argument[64];
};

#define NO_DETAILS {sizeof(mi_error), "", -1, -1, -1, -1, NAN, NAN}
static const struct failure no_failure = {NO_DETAILS, "", ""};
static const struct failure no_memory = {NO_DETAILS, "there is no memory for the error's message", ""};
static _Thread_local const struct failure *last = &no_failure;
static pthread_key_t key;
static int has_key;

__attribute__((constructor)) static void make_key(void) { has_key = pthread_key_create(&key, free) == 0; }

static struct failure *own_failure(void) {
    if (!has_key) return NULL;
    if (pthread_getspecific(key)) return pthread_getspecific(key);
    struct failure *made = malloc(sizeof *made);
    if (pthread_setspecific(key, made) == 0) return made;
    free(made);
    return NULL;
}

static void copy_text(char *into, size_t room, const char *text, size_t length) {
    if (length >= room) {
        length = room - 1;
        while (length > 0 && (text[length] & 0xC0) == 0x80) length--; /* whole characters only */
    }
    if (length) memcpy(into, text, length);
    into[length] = '\0';
}

void bridge_set_error(const char *message, size_t length, const char *argument, size_t argument_length,
                      const mi_error *details) {
    struct failure *own = own_failure();
    last = own ? own : &no_memory;
    if (!own) return;
    copy_text(own->message, sizeof own->message, message, length);
    copy_text(own->argument, sizeof own->argument, argument, argument_length);
    own->details = details ? *details : no_failure.details;
    own->details.argument = own->argument;
}

const char *mi_last_error(void) { return last->message; }

mi_status mi_last_error_details(mi_error *details) {
    if (!details || (uintptr_t)details % _Alignof(mi_error) || details->struct_size < sizeof *details) return MI_ERROR_INVALID;
    uint64_t size = details->struct_size;
    *details = last->details;
    details->struct_size = size;
    return MI_OK;
}
