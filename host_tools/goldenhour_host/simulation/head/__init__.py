"""A status head for testers with no Pico: the real firmware under the real MicroPython interpreter."""
