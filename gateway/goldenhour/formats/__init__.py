"""Reading and writing what people save and type."""
