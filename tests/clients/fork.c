#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <matroidint.h>

int main(void) {
    mi_matroid *m = NULL;
    int64_t n = 0;
    assert(mi_uniform_new(3, 2, &m) == MI_OK);
    if (fork() == 0) {
        int refused = mi_matroid_size(m, &n) == MI_ERROR_FORKED && mi_matroid_free(m) == MI_ERROR_FORKED;
        _exit(refused && strstr(mi_last_error(), "spawn") ? 0 : 1);
    }
    int status = 1;
    assert(wait(&status) > 0 && status == 0);
    assert(mi_matroid_size(m, &n) == MI_OK && n == 3);
    assert(mi_matroid_free(m) == MI_OK);
    puts("child refused, parent works");
}
