"""The gateway's end of the serial line to the status head."""
