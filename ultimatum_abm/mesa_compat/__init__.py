"""All code that depends on the version of Mesa, with the reason for each part."""
