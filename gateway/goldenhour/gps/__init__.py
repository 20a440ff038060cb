"""From a receiver's bytes to fixes, and the trusted clock."""
