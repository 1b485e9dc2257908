"""The three model files of commit 2002819, as a user would copy them. Only imports are changed."""
