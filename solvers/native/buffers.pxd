# The items of an array, as a pointer. A typed memoryview does the same, but adds some 20,000
# lines of C to each module that has one, and so seconds to every install.
# A pointer lasts as long as its array, which the caller must hold and must not resize.

from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport strchr


cdef inline void *items_of(array, int dimensions, const char *codes, Py_ssize_t width,
                           int flags) except? NULL:
    """`codes` are the letters of the `struct` module that may stand for the type."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | flags)
    cdef void *items = view.buf
    cdef bint fits = (view.ndim == dimensions and view.itemsize == width
                      and strchr(codes, view.format[0]) != NULL)
    PyBuffer_Release(&view)
    if not fits:
        raise ValueError("the array has the wrong type or number of dimensions")
    return items


cdef inline const int32_t *read_int32(array) except? NULL:
    return <const int32_t *>items_of(array, 1, "il", sizeof(int32_t), 0)


cdef inline int64_t *write_int64(array) except? NULL:
    return <int64_t *>items_of(array, 1, "lq", sizeof(int64_t), PyBUF_WRITABLE)


cdef inline uint8_t *write_uint8(array) except? NULL:
    return <uint8_t *>items_of(array, 1, "B?", sizeof(uint8_t), PyBUF_WRITABLE)


cdef inline double *write_double(array) except? NULL:
    return <double *>items_of(array, 1, "d", sizeof(double), PyBUF_WRITABLE)


cdef inline const uint8_t *read_uint8_rows(array) except? NULL:
    return <const uint8_t *>items_of(array, 2, "B?", sizeof(uint8_t), 0)


cdef inline const double *read_double_rows(array) except? NULL:
    return <const double *>items_of(array, 2, "d", sizeof(double), 0)
