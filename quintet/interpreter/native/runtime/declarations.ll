; The runtime is what machine code calls for everything but arithmetic. `versions.py` joins its files, this one first,
; and fills in the words that start with a dollar sign.
;
; A value is a tag and 64 bits: 2 for an int, 4 for a float, 8 for a borrowed object and 9 for an owned one. An exact
; float, and an exact int that fits, is never an object. Functions borrow their operands and give an owned result.
; Tag 0 is a failure: with no exception set, it asks Python to do the operation.
;
; `peek_x` does the cases of `x` that run no Python code and free nothing. It lends its result, and fails on all else.
; `x` itself tries that first, and adds 16 to the tag if it had to go further.
;
; What is marked `alwaysinline` is also copied into a region that is compiled thoroughly; nothing else may be internal.

%V = type { i64, i64 }

@PyBaseObject_Type = external global i8
@PyLong_Type = external global i8
@PyFloat_Type = external global i8
@PyList_Type = external global i8
@PyTuple_Type = external global i8
@PyDict_Type = external global i8
@PyUnicode_Type = external global i8
@PyFunction_Type = external global i8
@PyMethod_Type = external global i8
@PyRangeIter_Type = external global i8
@PyListIter_Type = external global i8
@PyTupleIter_Type = external global i8
@_Py_NoneStruct = external global i8
@_Py_TrueStruct = external global i8
@_Py_FalseStruct = external global i8
@thread = external global i8           ; the main thread's state
@stack_bounds = external global i8     ; the lowest and highest address at which machine code may start a call
@functions = external global i8        ; by a hash of the code object: that object, its machine code, its parameters
@attributes = external global i8       ; by a hash of both: a type's version, a name, and where instances keep it
@find_attribute = external global i8   ; the Python function that fills that table
@defaultdict = external global i8
@unbound = external global i8
@small_ints = external global i8       ; the objects for 0 to 256
@letters = external global i8          ; the strings of one ASCII character
@no_text = external global i8
@no_arguments = external global i8

declare void @_Py_Dealloc(ptr)
declare ptr @PyLong_FromLong(i64)
declare i64 @PyLong_AsLongAndOverflow(ptr, ptr)
declare ptr @PyFloat_FromDouble(double)
declare i32 @PyObject_IsTrue(ptr)
declare ptr @PyObject_RichCompare(ptr, ptr, i32)
declare i32 @PySequence_Contains(ptr, ptr)
declare ptr @PySequence_GetSlice(ptr, i64, i64)
declare ptr @PyObject_GetItem(ptr, ptr)
declare i32 @PyObject_SetItem(ptr, ptr, ptr)
declare ptr @PyObject_GetAttr(ptr, ptr)
declare i32 @PyObject_SetAttr(ptr, ptr, ptr)
declare i64 @PyObject_Size(ptr)
declare ptr @PyObject_Format(ptr, ptr)
declare ptr @PyObject_Vectorcall(ptr, ptr, i64, ptr)
declare ptr @PyObject_VectorcallMethod(ptr, ptr, i64, ptr)
declare ptr @PyFunction_New(ptr, ptr)
declare i32 @PyFunction_SetClosure(ptr, ptr)
declare ptr @PyIter_Next(ptr)
declare ptr @PyNumber_Add(ptr, ptr)
declare i64 @PyObject_Hash(ptr)
declare ptr @PyDict_New()
declare ptr @PyDict_Copy(ptr)
declare ptr @PyDict_GetItemWithError(ptr, ptr)
declare i32 @PyDict_SetItem(ptr, ptr, ptr)
declare ptr @PyList_New(i64)
declare i32 @PyList_Append(ptr, ptr)
declare ptr @PyList_GetSlice(ptr, i64, i64)
declare i32 @PyList_SetSlice(ptr, i64, i64, ptr)
declare ptr @PyTuple_New(i64)
declare ptr @PyUnicode_FromOrdinal(i32)
declare ptr @PyUnicode_New(i64, i32)
declare ptr @memset(ptr, i32, i64)
declare ptr @PyUnicode_Substring(ptr, i64, i64)
declare i32 @PyUnicode_ReadChar(ptr, i64)
declare i32 @PyUnicode_Compare(ptr, ptr)
declare ptr @PyUnicode_Join(ptr, ptr)
declare void @PyUnicode_Append(ptr, ptr)
declare ptr @PyErr_Occurred()
declare void @PyErr_Clear()
declare void @PyErr_Fetch(ptr, ptr, ptr)
declare void @PyErr_Restore(ptr, ptr, ptr)
declare void @PyErr_NormalizeException(ptr, ptr, ptr)
declare i32 @PyException_SetTraceback(ptr, ptr)
declare ptr @PyException_GetTraceback(ptr)
declare double @llvm.fabs.f64(double)
declare { i64, i1 } @llvm.sadd.with.overflow.i64(i64, i64)
declare { i64, i1 } @llvm.ssub.with.overflow.i64(i64, i64)
declare { i64, i1 } @llvm.smul.with.overflow.i64(i64, i64)
