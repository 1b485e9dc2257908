"""The lectures and their challenges, which the Learn tab and the classroom both use."""
