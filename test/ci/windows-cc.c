// Stands in for MinGW's gcc under Wine, which cannot wait for a Linux program. For NAME.c it hands
// out the NAME-f64.dll or NAME-f32.dll that the real one has built, from the folder in DLLS.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

int main(int count, char **args) {
  const char *source = NULL, *target = NULL, *precision = "f64";
  for (int k = 1; k < count; k++) {
    const char *ending = strrchr(args[k], '.');
    if (strcmp(args[k], "--version") == 0) return puts("gcc (MinGW stand-in) 12.0.0") < 0;
    if (strcmp(args[k], "-fPIC") == 0) return 1;
    if (strcmp(args[k], "-DF32") == 0) precision = "f32";
    if (strcmp(args[k], "-o") == 0) target = args[k + 1];
    if (ending && strcmp(ending, ".c") == 0) source = strrchr(args[k], '\\') + 1;
  }
  if (strcmp(source, "try.c") == 0) return 0;  // The real one takes all of our flags.
  char built[MAX_PATH];
  snprintf(built, sizeof built, "%s\\%.*s-%s.dll", getenv("DLLS"), (int)strlen(source) - 2, source,
           precision);
  return !CopyFileA(built, target, FALSE);
}
