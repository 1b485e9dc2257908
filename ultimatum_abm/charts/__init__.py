"""Altair charts: a data frame in, a chart out. The page, reports and notebooks share them."""
