"""From OpenStreetMap and CSV files to a region file."""
