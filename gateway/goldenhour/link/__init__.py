"""MQTT topics, messages and the connection."""
