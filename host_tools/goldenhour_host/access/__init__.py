"""Who may connect: certificates, brokers and accounts."""
