"""What every kernel is built with.

All compiled code lives in folders named `kernels`, whose files are the key of its cache.
"""
