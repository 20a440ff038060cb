"""Call logs, as cities publish them and as control keeps them."""
