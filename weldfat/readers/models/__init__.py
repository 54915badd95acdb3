"""The results of finite-element programs."""
