"""What the dashboard knows and does, with no Solara in it."""
