"""The goldenhour status head: keys, display, buzzer and lamp."""
