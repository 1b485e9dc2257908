"""The live room of `ultimatum app --room`: plain pages, which cost a student no Solara session."""
