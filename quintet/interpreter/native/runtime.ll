; What machine code calls for everything but arithmetic. `versions.py` fills in the words that start with a dollar sign.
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

; ---- Small pieces, which are written out where they are used

define internal i64 @word(ptr %object, i64 %offset) alwaysinline {
  %place = getelementptr i8, ptr %object, i64 %offset
  %word = load i64, ptr %place
  ret i64 %word
}

define internal ptr @pointer(ptr %object, i64 %offset) alwaysinline {
  %place = getelementptr i8, ptr %object, i64 %offset
  %pointer = load ptr, ptr %place
  ret ptr %pointer
}

define internal %V @pair(i64 %tag, i64 %bits) alwaysinline {
  %half = insertvalue %V poison, i64 %tag, 0
  %whole = insertvalue %V %half, i64 %bits, 1
  ret %V %whole
}

define internal void @incref(ptr %object) alwaysinline {
  %count = load i64, ptr %object
  %more = add i64 %count, 1
  store i64 %more, ptr %object
  ret void
}

define internal ptr @type_of(i64 %tag, ptr %object) alwaysinline {
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %of_object, label %of_number
of_object:
  %type = call ptr @pointer(ptr %object, i64 8)
  ret ptr %type
of_number:
  ret ptr null
}

define internal i1 @is(i64 %tag, ptr %object, ptr %wanted) alwaysinline {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is = icmp eq ptr %type, %wanted
  ret i1 %is
}

define internal i1 @has_failed(%V %value) alwaysinline {
  %tag = extractvalue %V %value, 0
  %failed = icmp eq i64 %tag, 0
  ret i1 %failed
}

; What a `peek_` function has lent, as an owned value.
define internal %V @kept(%V %lent) alwaysinline {
  %tag = extractvalue %V %lent, 0
  %bits = extractvalue %V %lent, 1
  %is_object = icmp eq i64 %tag, 8
  br i1 %is_object, label %object, label %number
object:
  %address = inttoptr i64 %bits to ptr
  call void @incref(ptr %address)
  %owned = call %V @pair(i64 9, i64 %bits)
  ret %V %owned
number:
  ret %V %lent
}

; The value of a new reference that took a detour to get.
define %V @fetched(ptr %object) noinline {
  %value = call %V @adopt(ptr %object)
  %tag = extractvalue %V %value, 0
  %marked = or i64 %tag, 16
  %result = insertvalue %V %value, i64 %marked, 0
  ret %V %result
}

define internal %V @answer(i1 %holds) alwaysinline {
  %bits = zext i1 %holds to i64
  %value = call %V @pair(i64 2, i64 %bits)
  ret %V %value
}

; The same for a count or a truth that CPython has given, where -1 is a failure.
define internal %V @asked(i64 %number) alwaysinline {
  %failed = icmp slt i64 %number, 0
  %tag = select i1 %failed, i64 16, i64 18
  %value = call %V @pair(i64 %tag, i64 %number)
  ret %V %value
}

define internal i1 @is_ascii(ptr %text) alwaysinline {
  %state = call i64 @word(ptr %text, i64 32)
  %flags = and i64 %state, 96
  %is_ascii = icmp eq i64 %flags, 96
  ret i1 %is_ascii
}

; ---- References

define void @drop(ptr %object) alwaysinline {
  %is_null = icmp eq ptr %object, null
  br i1 %is_null, label %done, label %lessen
lessen:
  %count = load i64, ptr %object
  %fewer = sub i64 %count, 1
  store i64 %fewer, ptr %object
  %is_last = icmp eq i64 %fewer, 0
  br i1 %is_last, label %free, label %done
free:
  tail call void @_Py_Dealloc(ptr %object)
  ret void
done:
  ret void
}

define void @release(i64 %tag, ptr %object) noinline {
  %is_owned = icmp eq i64 %tag, 9
  br i1 %is_owned, label %owned, label %done
owned:
  tail call void @drop(ptr %object)
  ret void
done:
  ret void
}

define i64 @own(i64 %tag, ptr %object) alwaysinline {
  %is_borrowed = icmp eq i64 %tag, 8
  br i1 %is_borrowed, label %borrowed, label %done
borrowed:
  call void @incref(ptr %object)
  ret i64 9
done:
  ret i64 %tag
}

; The value of an object, with a reference of its own if `tag` is 9 and none if it is 8.
define %V @unbox(ptr %object, i64 %tag) alwaysinline {
start:
  %is_null = icmp eq ptr %object, null
  br i1 %is_null, label %fail, label %sort
sort:
  %type = call ptr @pointer(ptr %object, i64 8)
  %is_int = icmp eq ptr %type, @PyLong_Type
  br i1 %is_int, label %int, label %not_int
not_int:
  %is_float = icmp eq ptr %type, @PyFloat_Type
  br i1 %is_float, label %float, label %other
float:
  %real = call i64 @word(ptr %object, i64 16)
  %as_float = call %V @pair(i64 4, i64 %real)
  ret %V %as_float
int:
  %header = call i64 @word(ptr %object, i64 16)
  $signed_digits_from_header
  %digits_above = add i64 %signed_digits, 1
  %is_small = icmp ult i64 %digits_above, 3
  br i1 %is_small, label %small, label %large
small:
  %digit_place = getelementptr i8, ptr %object, i64 24
  %digit = load i32, ptr %digit_place
  %wide = zext i32 %digit to i64
  %signed = mul i64 %wide, %signed_digits
  %as_small = call %V @pair(i64 2, i64 %signed)
  ret %V %as_small
large:
  %as_large = tail call %V @unbox_large(ptr %object, i64 %tag)
  ret %V %as_large
other:
  %as_object = call %V @as_object(ptr %object, i64 %tag)
  ret %V %as_object
fail:
  ret %V zeroinitializer
}

define %V @unbox_large(ptr %object, i64 %tag) noinline {
  %overflow = alloca i32
  %header = call i64 @word(ptr %object, i64 16)
  $signed_digits_from_header
  %has_two_digits = icmp eq i64 %signed_digits, 2
  br i1 %has_two_digits, label %two_digits, label %general
two_digits:
  %digits = call i64 @word(ptr %object, i64 24)
  %low = and i64 %digits, 1073741823
  %high = lshr i64 %digits, 32
  %shifted = shl i64 %high, 30
  %joined = or i64 %shifted, %low
  %as_two = call %V @pair(i64 2, i64 %joined)
  ret %V %as_two
general:
  %long = call i64 @PyLong_AsLongAndOverflow(ptr %object, ptr %overflow)
  %flag = load i32, ptr %overflow
  %fits = icmp eq i32 %flag, 0
  br i1 %fits, label %fitting, label %other
fitting:
  %as_int = call %V @pair(i64 2, i64 %long)
  ret %V %as_int
other:
  %as_object = call %V @as_object(ptr %object, i64 %tag)
  ret %V %as_object
}

define internal %V @as_object(ptr %object, i64 %tag) alwaysinline {
  %count = load i64, ptr %object
  %owning = and i64 %tag, 1
  %more = add i64 %count, %owning
  store i64 %more, ptr %object
  %address = ptrtoint ptr %object to i64
  %value = call %V @pair(i64 %tag, i64 %address)
  ret %V %value
}

; The value of a new reference, which it takes over.
define %V @adopt(ptr %object) noinline {
  %value = call %V @unbox(ptr %object, i64 9)
  call void @drop(ptr %object)
  ret %V %value
}

; A new reference to the value as an object; null for tag 0, or if memory runs out.
define ptr @box(i64 %tag, ptr %bits) alwaysinline {
  %word = ptrtoint ptr %bits to i64
  switch i64 %tag, label %object [ i64 0, label %nothing  i64 2, label %int  i64 4, label %float ]
int:
  %as_int = tail call ptr @PyLong_FromLong(i64 %word)
  ret ptr %as_int
float:
  %real = bitcast i64 %word to double
  %as_float = tail call ptr @PyFloat_FromDouble(double %real)
  ret ptr %as_float
object:
  call void @incref(ptr %bits)
  ret ptr %bits
nothing:
  ret ptr null
}

; Store a value where an object is kept. A number that nothing else holds is reused. False if memory ran out.
define i1 @put(ptr %place, i64 %tag, ptr %bits) noinline {
  %old = load ptr, ptr %place
  %has_old = icmp ne ptr %old, null
  br i1 %has_old, label %look, label %replace
look:
  %count = load i64, ptr %old
  %is_alone = icmp eq i64 %count, 1
  %kind = select i1 %is_alone, i64 %tag, i64 0
  switch i64 %kind, label %replace [ i64 2, label %int  i64 4, label %float ]
float:
  %was_float = call i1 @is(i64 8, ptr %old, ptr @PyFloat_Type)
  br i1 %was_float, label %reuse_float, label %replace
reuse_float:
  %real = getelementptr i8, ptr %old, i64 16
  store ptr %bits, ptr %real
  ret i1 true
int:
  %word = ptrtoint ptr %bits to i64
  %above_shared = sub i64 %word, 257   ; CPython has one object for each number below that
  %is_digit = icmp ult i64 %above_shared, 1000000000
  %was_int = call i1 @is(i64 8, ptr %old, ptr @PyLong_Type)
  %may_fit = and i1 %is_digit, %was_int
  br i1 %may_fit, label %measure, label %replace
measure:
  %header = call i64 @word(ptr %old, i64 16)
  $signed_digits_from_header
  %was_digit = icmp eq i64 %signed_digits, 1
  br i1 %was_digit, label %reuse_int, label %replace
reuse_int:
  %digit = trunc i64 %word to i32
  %digit_place = getelementptr i8, ptr %old, i64 24
  store i32 %digit, ptr %digit_place
  ret i1 true
replace:
  %new = call ptr @box(i64 %tag, ptr %bits)
  %failed = icmp eq ptr %new, null
  br i1 %failed, label %fail, label %swap
swap:
  store ptr %new, ptr %place
  call void @drop(ptr %old)
  ret i1 true
fail:
  ret i1 false
}

define %V @peek_cell(ptr %cell) alwaysinline {
  %content = call ptr @pointer(ptr %cell, i64 16)
  %value = tail call %V @unbox(ptr %content, i64 8)
  ret %V %value
}

define %V @cell(ptr %cell) {
  %content = call ptr @pointer(ptr %cell, i64 16)
  %value = tail call %V @unbox(ptr %content, i64 9)
  ret %V %value
}

; ---- Operators

define ptr @class_of(i64 %tag, ptr %object) alwaysinline {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_int = icmp eq i64 %tag, 2
  %of_number = select i1 %is_int, ptr @PyLong_Type, ptr @PyFloat_Type
  %is_object = icmp uge i64 %tag, 8
  %class = select i1 %is_object, ptr %type, ptr %of_number
  ret ptr %class
}

; An int that is 0 for false, as for the other tests.
define %V @peek_truth(i64 %tag, ptr %bits) alwaysinline {
  %word = ptrtoint ptr %bits to i64
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %object, label %number
number:
  %is_float = icmp eq i64 %tag, 4
  %unsigned = shl i64 %word, 1
  %significant = select i1 %is_float, i64 %unsigned, i64 %word
  %is_true = icmp ne i64 %significant, 0
  %of_number = call %V @answer(i1 %is_true)
  ret %V %of_number
object:
  %is_yes = icmp eq ptr %bits, @_Py_TrueStruct
  br i1 %is_yes, label %yes, label %not_yes
yes:
  ret %V { i64 2, i64 1 }
not_yes:
  %is_no = icmp eq ptr %bits, @_Py_FalseStruct
  %is_none = icmp eq ptr %bits, @_Py_NoneStruct
  %is_false = or i1 %is_no, %is_none
  br i1 %is_false, label %no, label %other
no:
  ret %V { i64 2, i64 0 }
other:
  %size = call %V @peek_length(i64 8, ptr %bits)
  ret %V %size
}

define %V @truth(i64 %tag, ptr %bits) noinline {
start:
  %peeked = call %V @peek_truth(i64 %tag, ptr %bits)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %given = call i32 @PyObject_IsTrue(ptr %bits)
  %wide = sext i32 %given to i64
  %result = call %V @asked(i64 %wide)
  ret %V %result
}

; `function(left, right, extra)` from CPython's API, on the operands as objects.
define ptr @with_objects(i64 %left_tag, ptr %left, i64 %right_tag, ptr %right, ptr %function, i64 %extra) noinline {
start:
  %first = call ptr @box(i64 %left_tag, ptr %left)
  %second = call ptr @box(i64 %right_tag, ptr %right)
  %lacks_first = icmp eq ptr %first, null
  %lacks_second = icmp eq ptr %second, null
  %lacks = or i1 %lacks_first, %lacks_second
  br i1 %lacks, label %done, label %apply
apply:
  %made = call ptr %function(ptr %first, ptr %second, i64 %extra)
  br label %done
done:
  %result = phi ptr [ null, %start ], [ %made, %apply ]
  call void @drop(ptr %first)
  call void @drop(ptr %second)
  ret ptr %result
}

; A number as a float, for an operation with a float.
define internal double @real(i64 %tag, i64 %bits) alwaysinline {
  %is_int = icmp eq i64 %tag, 2
  %converted = sitofp i64 %bits to double
  %itself = bitcast i64 %bits to double
  %real = select i1 %is_int, double %converted, double %itself
  ret double %real
}

; `quick` is 1, 2, 3 or 4 for + - * %, which are done here for numbers.
define %V @arithmetic(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, ptr %function, i64 %quick) noinline {
  %tags = or i64 %left_tag, %right_tag
  switch i64 %tags, label %general [ i64 2, label %ints  i64 4, label %floats  i64 6, label %floats ]
ints:
  switch i64 %quick, label %general [ i64 1, label %add  i64 2, label %subtract  i64 3, label %multiply  i64 4, label %modulo ]
floats:
  %a = call double @real(i64 %left_tag, i64 %left)
  %b = call double @real(i64 %right_tag, i64 %right)
  switch i64 %quick, label %general [ i64 1, label %add_floats  i64 2, label %subtract_floats  i64 3, label %multiply_floats ]
modulo:
  %is_natural = icmp sge i64 %left, 0
  %is_positive = icmp sgt i64 %right, 0
  %is_plain = and i1 %is_natural, %is_positive
  br i1 %is_plain, label %remainder, label %general
remainder:
  %rest = urem i64 %left, %right
  %as_rest = call %V @pair(i64 2, i64 %rest)
  ret %V %as_rest
add:
  %sum = call { i64, i1 } @llvm.sadd.with.overflow.i64(i64 %left, i64 %right)
  br label %int
subtract:
  %difference = call { i64, i1 } @llvm.ssub.with.overflow.i64(i64 %left, i64 %right)
  br label %int
multiply:
  %product = call { i64, i1 } @llvm.smul.with.overflow.i64(i64 %left, i64 %right)
  br label %int
int:
  %checked = phi { i64, i1 } [ %sum, %add ], [ %difference, %subtract ], [ %product, %multiply ]
  %overflowed = extractvalue { i64, i1 } %checked, 1
  br i1 %overflowed, label %general, label %fits
fits:
  %whole = extractvalue { i64, i1 } %checked, 0
  %as_int = call %V @pair(i64 2, i64 %whole)
  ret %V %as_int
add_floats:
  %real_sum = fadd double %a, %b
  br label %float
subtract_floats:
  %real_difference = fsub double %a, %b
  br label %float
multiply_floats:
  %real_product = fmul double %a, %b
  br label %float
float:
  %real = phi double [ %real_sum, %add_floats ], [ %real_difference, %subtract_floats ], [ %real_product, %multiply_floats ]
  %real_bits = bitcast double %real to i64
  %as_float = call %V @pair(i64 4, i64 %real_bits)
  ret %V %as_float
general:
  %first = inttoptr i64 %left to ptr
  %second = inttoptr i64 %right to ptr
  %none = ptrtoint ptr @_Py_NoneStruct to i64   ; the modulus, for a power
  %made = call ptr @with_objects(i64 %left_tag, ptr %first, i64 %right_tag, ptr %second, ptr %function, i64 %none)
  %result = tail call %V @adopt(ptr %made)
  ret %V %result
}

; Of two positive floats. C's `fmod` is slow, and most such floats are whole.
define double @real_remainder(double %left, double %right) alwaysinline {
  %sum = fadd double %left, %right
  %are_small = fcmp olt double %sum, 9.0e+15
  br i1 %are_small, label %small, label %general
small:
  %a = fptosi double %left to i64
  %b = fptosi double %right to i64
  %whole_left = sitofp i64 %a to double
  %whole_right = sitofp i64 %b to double
  %left_is_whole = fcmp oeq double %whole_left, %left
  %right_is_whole = fcmp oeq double %whole_right, %right
  %are_whole = and i1 %left_is_whole, %right_is_whole
  br i1 %are_whole, label %whole, label %general
whole:
  %rest = urem i64 %a, %b
  %real = sitofp i64 %rest to double
  ret double %real
general:
  %exact = frem double %left, %right
  ret double %exact
}

; `variable + tail`, for storing in that variable, whose reference it takes over unless it fails with bits of 0.
define %V @extend(i64 %tag, ptr %old, i64 %tail_tag, ptr %tail) {
start:
  %holder = alloca ptr
  %is_text = call i1 @is(i64 %tag, ptr %old, ptr @PyUnicode_Type)
  %adds_text = call i1 @is(i64 %tail_tag, ptr %tail, ptr @PyUnicode_Type)
  %are_texts = and i1 %is_text, %adds_text
  %is_owned = icmp eq i64 %tag, 9
  %is_other = icmp ne ptr %old, %tail
  %is_free = and i1 %is_owned, %is_other
  %may_grow = and i1 %are_texts, %is_free
  br i1 %may_grow, label %measure, label %general
measure:
  %length = call i64 @word(ptr %tail, i64 16)
  %is_short = icmp ule i64 %length, 4096
  br i1 %is_short, label %grow, label %general
grow:
  store ptr %old, ptr %holder
  call void @PyUnicode_Append(ptr %holder, ptr %tail)
  %grown = load i64, ptr %holder
  %is_lost = icmp eq i64 %grown, 0
  %new_tag = select i1 %is_lost, i64 0, i64 9
  %new_bits = select i1 %is_lost, i64 1, i64 %grown
  %as_text = call %V @pair(i64 %new_tag, i64 %new_bits)
  ret %V %as_text
general:
  %left = ptrtoint ptr %old to i64
  %right = ptrtoint ptr %tail to i64
  %kind = and i64 %tag, -2
  %sum = call %V @arithmetic(i64 %kind, i64 %left, i64 %tail_tag, i64 %right, ptr @PyNumber_Add, i64 1)
  %sum_tag = extractvalue %V %sum, 0
  %failed = icmp eq i64 %sum_tag, 0
  %released = select i1 %failed, i64 0, i64 %tag
  call void @release(i64 %released, ptr %old)
  ret %V %sum
}

; Most ASCII strings that differ do so in their first letter. An empty one has a zero there.
define internal i32 @order_of_texts(ptr %first, ptr %second) alwaysinline {
  %is_same = icmp eq ptr %first, %second
  br i1 %is_same, label %same, label %sort
same:
  ret i32 0
sort:
  %first_state = call i64 @word(ptr %first, i64 32)
  %second_state = call i64 @word(ptr %second, i64 32)
  %states = and i64 %first_state, %second_state
  %flags = and i64 %states, 96
  %are_ascii = icmp eq i64 %flags, 96
  br i1 %are_ascii, label %ascii, label %general
ascii:
  %first_place = getelementptr i8, ptr %first, i64 $ascii_letters
  %second_place = getelementptr i8, ptr %second, i64 $ascii_letters
  %first_letter = load i8, ptr %first_place
  %second_letter = load i8, ptr %second_place
  %difference = sub i8 %first_letter, %second_letter
  %differ = icmp ne i8 %difference, 0
  br i1 %differ, label %decided, label %general
decided:
  %by_letter = sext i8 %difference to i32
  ret i32 %by_letter
general:
  %order = call i32 @PyUnicode_Compare(ptr %first, ptr %second)
  ret i32 %order
}

; Bit 0 of `accepted` stands for less, 1 for equal, 2 for more, 3 for NaN. `operator` is CPython's number for it.
define %V @peek_compare(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, i64 %accepted, i64 %operator) alwaysinline {
  %tags = or i64 %left_tag, %right_tag
  switch i64 %tags, label %objects [ i64 2, label %ints  i64 4, label %floats  i64 6, label %mixed ]
ints:
  %int_less = icmp slt i64 %left, %right
  %int_equal = icmp eq i64 %left, %right
  br label %ordered
mixed:
  %left_is_int = icmp eq i64 %left_tag, 2
  %int = select i1 %left_is_int, i64 %left, i64 %right
  %raised = add i64 %int, 9007199254740992
  %is_exact = icmp ule i64 %raised, 18014398509481984
  br i1 %is_exact, label %floats, label %fail
floats:
  %a = call double @real(i64 %left_tag, i64 %left)
  %b = call double @real(i64 %right_tag, i64 %right)
  %float_less = fcmp olt double %a, %b
  %float_equal = fcmp oeq double %a, %b
  %has_nan = fcmp uno double %a, %b
  br label %ordered
ordered:
  %less = phi i1 [ %int_less, %ints ], [ %float_less, %floats ], [ %text_less, %texts ]
  %equal = phi i1 [ %int_equal, %ints ], [ %float_equal, %floats ], [ %text_equal, %texts ]
  %unordered = phi i1 [ false, %ints ], [ %has_nan, %floats ], [ false, %texts ]
  %unequal = select i1 %unordered, i64 8, i64 4
  %not_less = select i1 %equal, i64 2, i64 %unequal
  %bit = select i1 %less, i64 1, i64 %not_less
  %holds = and i64 %accepted, %bit
  %result = call %V @pair(i64 2, i64 %holds)
  ret %V %result
objects:
  %first = inttoptr i64 %left to ptr
  %second = inttoptr i64 %right to ptr
  %first_is_text = call i1 @is(i64 %left_tag, ptr %first, ptr @PyUnicode_Type)
  br i1 %first_is_text, label %one_text, label %fail
one_text:
  %second_is_text = call i1 @is(i64 %right_tag, ptr %second, ptr @PyUnicode_Type)
  br i1 %second_is_text, label %texts, label %fail
texts:
  %order = call i32 @order_of_texts(ptr %first, ptr %second)
  %text_less = icmp slt i32 %order, 0
  %text_equal = icmp eq i32 %order, 0
  br label %ordered
fail:
  ret %V zeroinitializer
}

define %V @compare(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, i64 %accepted, i64 %operator) noinline {
start:
  %peeked = call %V @peek_compare(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, i64 %accepted, i64 %operator)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %first = inttoptr i64 %left to ptr
  %second = inttoptr i64 %right to ptr
  %made = call ptr @with_objects(i64 %left_tag, ptr %first, i64 %right_tag, ptr %second, ptr @PyObject_RichCompare, i64 %operator)
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %ask
ask:
  %given = call i32 @PyObject_IsTrue(ptr %made)
  call void @drop(ptr %made)
  %wide = sext i32 %given to i64
  %result = call %V @asked(i64 %wide)
  ret %V %result
fail:
  ret %V zeroinitializer
}

define %V @peek_contains(i64 %item_tag, i64 %item, i64 %tag, ptr %container) alwaysinline {
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_dict = call i1 @is_dict(ptr %type)
  br i1 %is_dict, label %dict, label %fail
dict:
  %place = call ptr @find(ptr %container, i64 %item_tag, i64 %item)
  %is_unknown = icmp eq ptr %place, inttoptr (i64 1 to ptr)
  br i1 %is_unknown, label %fail, label %known
known:
  %is_there = icmp ne ptr %place, null
  %result = call %V @answer(i1 %is_there)
  ret %V %result
fail:
  ret %V zeroinitializer
}

define %V @contains(i64 %item_tag, i64 %item, i64 %tag, ptr %container) noinline {
start:
  %peeked = call %V @peek_contains(i64 %item_tag, i64 %item, i64 %tag, ptr %container)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %boxing, label %fail
boxing:
  %bits = inttoptr i64 %item to ptr
  %wanted = call ptr @box(i64 %item_tag, ptr %bits)
  %failed = icmp eq ptr %wanted, null
  br i1 %failed, label %fail, label %ask
ask:
  %given = call i32 @PySequence_Contains(ptr %container, ptr %wanted)
  call void @drop(ptr %wanted)
  %wide = sext i32 %given to i64
  %result = call %V @asked(i64 %wide)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; ---- Elements

define internal i64 @from_end(i64 %index, i64 %size) alwaysinline {
  %is_negative = icmp slt i64 %index, 0
  %added = select i1 %is_negative, i64 %size, i64 0
  %position = add i64 %index, %added
  ret i64 %position
}

define internal i1 @is_dict(ptr %type) alwaysinline {
  %is_plain = icmp eq ptr %type, @PyDict_Type
  %is_default = icmp eq ptr %type, @defaultdict
  %is_dict = or i1 %is_plain, %is_default
  ret i1 %is_dict
}

; Where a dict keeps the value for a key. Null means that there is no such key, and 1 that only CPython can tell.
define internal ptr @find(ptr %dict, i64 %tag, i64 %bits) alwaysinline {
  %keys = call ptr @pointer(ptr %dict, i64 32)
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %object, label %number
object:
  %key = inttoptr i64 %bits to ptr
  %by_text = tail call ptr @find_text(ptr %keys, ptr %key)
  ret ptr %by_text
number:
  %by_number = tail call ptr @find_number(ptr %keys, i64 %tag, i64 %bits)
  ret ptr %by_number
}

; 0 if a dict's keys are of any class, and 1 if they are all strings.
define internal i8 @kind_of_keys(ptr %keys) alwaysinline {
  %place = getelementptr i8, ptr %keys, i64 10
  %kind = load i8, ptr %place
  ret i8 %kind
}

define internal i64 @power_of_two(ptr %keys, i64 %offset) alwaysinline {
  %place = getelementptr i8, ptr %keys, i64 %offset
  %log = load i8, ptr %place
  %wide = zext i8 %log to i64
  %power = shl i64 1, %wide
  ret i64 %power
}

define internal ptr @entries(ptr %keys) alwaysinline {
  %index_size = call i64 @power_of_two(ptr %keys, i64 9)
  %indices = getelementptr i8, ptr %keys, i64 32
  %entries = getelementptr i8, ptr %indices, i64 %index_size
  ret ptr %entries
}

; The number of the entry in a slot of the hash table: -1 if it was never used, and -2 if it is no longer.
define internal i64 @entry_number(ptr %keys, i64 %size, i64 %slot) alwaysinline {
  %indices = getelementptr i8, ptr %keys, i64 32
  %is_small = icmp ule i64 %size, 128
  br i1 %is_small, label %small, label %not_small
small:
  %byte_place = getelementptr i8, ptr %indices, i64 %slot
  %byte = load i8, ptr %byte_place
  %from_byte = sext i8 %byte to i64
  ret i64 %from_byte
not_small:
  %is_medium = icmp ule i64 %size, 32768
  br i1 %is_medium, label %medium, label %large
medium:
  %short_place = getelementptr i16, ptr %indices, i64 %slot
  %short = load i16, ptr %short_place
  %from_short = sext i16 %short to i64
  ret i64 %from_short
large:
  %long_place = getelementptr i32, ptr %indices, i64 %slot
  %long = load i32, ptr %long_place
  %from_long = sext i32 %long to i64
  ret i64 %from_long
}

define internal i64 @next_slot(i64 %slot, i64 %perturbation) alwaysinline {
  %fivefold = mul i64 %slot, 5
  %moved = add i64 %fivefold, %perturbation
  %following = add i64 %moved, 1
  ret i64 %following
}

; A whole number of moderate size is its own hash. This probes as CPython does, without making an object of the key.
define ptr @find_number(ptr %keys, i64 %tag, i64 %bits) noinline {
start:
  %kind = call i8 @kind_of_keys(ptr %keys)
  switch i8 %kind, label %unknown [ i8 0, label %sort  i8 1, label %absent ]
sort:
  %is_int = icmp eq i64 %tag, 2
  br i1 %is_int, label %whole, label %float
float:
  %real = bitcast i64 %bits to double
  %magnitude = call double @llvm.fabs.f64(double %real)
  %is_moderate = fcmp olt double %magnitude, 9.0e+15
  br i1 %is_moderate, label %round, label %unknown
round:
  %cut = fptosi double %real to i64
  %again = sitofp i64 %cut to double
  %is_whole = fcmp oeq double %again, %real
  br i1 %is_whole, label %whole, label %unknown
whole:
  %number = phi i64 [ %bits, %sort ], [ %cut, %round ]
  %raised = add i64 %number, 9007199254740992
  %is_exact = icmp ule i64 %raised, 18014398509481984
  %size = call i64 @power_of_two(ptr %keys, i64 8)
  %is_usual = icmp ule i64 %size, 2147483648
  %may_look = and i1 %is_exact, %is_usual
  br i1 %may_look, label %prepare, label %unknown
prepare:
  %is_minus_one = icmp eq i64 %number, -1
  %hash = select i1 %is_minus_one, i64 -2, i64 %number
  %mask = sub i64 %size, 1
  %entries = call ptr @entries(ptr %keys)
  br label %probe
probe:
  %unmasked = phi i64 [ %hash, %prepare ], [ %following, %advance ]
  %perturbation = phi i64 [ %hash, %prepare ], [ %lesser, %advance ]
  %slot = and i64 %unmasked, %mask
  %index = call i64 @entry_number(ptr %keys, i64 %size, i64 %slot)
  %is_used = icmp sge i64 %index, 0
  br i1 %is_used, label %used, label %free
used:
  %entry = getelementptr [3 x i64], ptr %entries, i64 %index
  %its_hash = load i64, ptr %entry
  %has_hash = icmp eq i64 %its_hash, %hash
  br i1 %has_hash, label %confirm, label %advance
confirm:
  %key = call ptr @pointer(ptr %entry, i64 8)
  %value = call %V @unbox(ptr %key, i64 8)
  %its_tag = extractvalue %V %value, 0
  %its_bits = extractvalue %V %value, 1
  switch i64 %its_tag, label %unknown [ i64 2, label %int_key  i64 4, label %float_key ]
int_key:
  %is_same_int = icmp eq i64 %its_bits, %number
  br i1 %is_same_int, label %found, label %advance
float_key:
  %its_real = bitcast i64 %its_bits to double
  %as_real = sitofp i64 %number to double
  %is_same_float = fcmp oeq double %its_real, %as_real
  br i1 %is_same_float, label %found, label %advance
found:
  %place = getelementptr i8, ptr %entry, i64 16
  ret ptr %place
free:
  %was_never_used = icmp eq i64 %index, -1
  br i1 %was_never_used, label %absent, label %advance
advance:
  %lesser = lshr i64 %perturbation, 5
  %following = call i64 @next_slot(i64 %slot, i64 %lesser)
  br label %probe
absent:
  ret ptr null
unknown:
  ret ptr inttoptr (i64 1 to ptr)
}

define ptr @find_text(ptr %keys, ptr %key) noinline {
start:
  %kind = call i8 @kind_of_keys(ptr %keys)
  %has_only_texts = icmp eq i8 %kind, 1
  %is_text = call i1 @is(i64 8, ptr %key, ptr @PyUnicode_Type)
  %size = call i64 @power_of_two(ptr %keys, i64 8)
  %is_usual = icmp ule i64 %size, 2147483648
  %are_texts = and i1 %has_only_texts, %is_text
  %may_look = and i1 %are_texts, %is_usual
  br i1 %may_look, label %recall, label %unknown
recall:
  %kept_hash = call i64 @word(ptr %key, i64 24)
  %lacks_hash = icmp eq i64 %kept_hash, -1
  br i1 %lacks_hash, label %compute, label %prepare
compute:
  %new_hash = call i64 @PyObject_Hash(ptr %key)
  br label %prepare
prepare:
  %hash = phi i64 [ %kept_hash, %recall ], [ %new_hash, %compute ]
  %mask = sub i64 %size, 1
  %entries = call ptr @entries(ptr %keys)
  br label %probe
probe:
  %unmasked = phi i64 [ %hash, %prepare ], [ %following, %advance ]
  %perturbation = phi i64 [ %hash, %prepare ], [ %lesser, %advance ]
  %slot = and i64 %unmasked, %mask
  %index = call i64 @entry_number(ptr %keys, i64 %size, i64 %slot)
  %is_used = icmp sge i64 %index, 0
  br i1 %is_used, label %used, label %free
used:
  %entry = getelementptr [2 x i64], ptr %entries, i64 %index
  %its_key = load ptr, ptr %entry
  %is_same = icmp eq ptr %its_key, %key
  br i1 %is_same, label %found, label %other_key
other_key:
  %its_hash = call i64 @word(ptr %its_key, i64 24)
  %has_hash = icmp eq i64 %its_hash, %hash
  br i1 %has_hash, label %confirm, label %advance
confirm:
  %order = call i32 @order_of_texts(ptr %its_key, ptr %key)
  %is_equal = icmp eq i32 %order, 0
  br i1 %is_equal, label %found, label %advance
found:
  %place = getelementptr i8, ptr %entry, i64 8
  ret ptr %place
free:
  %was_never_used = icmp eq i64 %index, -1
  br i1 %was_never_used, label %absent, label %advance
advance:
  %lesser = lshr i64 %perturbation, 5
  %following = call i64 @next_slot(i64 %slot, i64 %lesser)
  br label %probe
absent:
  ret ptr null
unknown:
  ret ptr inttoptr (i64 1 to ptr)
}

define internal %V @lent_from(ptr %place) alwaysinline {
  %is_there = icmp ugt ptr %place, inttoptr (i64 1 to ptr)
  br i1 %is_there, label %there, label %fail
there:
  %held = load ptr, ptr %place
  %value = tail call %V @unbox(ptr %held, i64 8)
  ret %V %value
fail:
  ret %V zeroinitializer
}

; The commonest case stands alone, so that it has no registers to save.
define %V @peek_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key) alwaysinline {
  %is_list = call i1 @is(i64 %tag, ptr %container, ptr @PyList_Type)
  br i1 %is_list, label %list, label %other
list:
  %is_index = icmp eq i64 %key_tag, 2
  br i1 %is_index, label %measure, label %other
measure:
  %size = call i64 @word(ptr %container, i64 16)
  %is_inside = icmp ult i64 %key, %size
  br i1 %is_inside, label %inside, label %other
inside:
  %items = call ptr @pointer(ptr %container, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %key
  %found = load ptr, ptr %place
  %element = tail call %V @unbox(ptr %found, i64 8)
  ret %V %element
other:
  %result = tail call %V @peek_other_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key)
  ret %V %result
}

define %V @peek_other_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key) noinline {
start:
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_dict = call i1 @is_dict(ptr %type)
  br i1 %is_dict, label %dict, label %not_dict
dict:
  %entry = call ptr @find(ptr %container, i64 %key_tag, i64 %key)
  %value = tail call %V @lent_from(ptr %entry)
  ret %V %value
not_dict:
  %is_index = icmp eq i64 %key_tag, 2
  %is_text = icmp eq ptr %type, @PyUnicode_Type
  %is_list = icmp eq ptr %type, @PyList_Type
  %is_tuple = icmp eq ptr %type, @PyTuple_Type
  %has_items = or i1 %is_list, %is_tuple
  %is_sequence = or i1 %has_items, %is_text
  %is_plain = and i1 %is_sequence, %is_index
  br i1 %is_plain, label %sequence, label %fail
sequence:
  %size = call i64 @word(ptr %container, i64 16)
  %position = call i64 @from_end(i64 %key, i64 %size)
  %is_inside = icmp ult i64 %position, %size
  br i1 %is_inside, label %inside, label %fail
inside:
  br i1 %is_text, label %text, label %listed
listed:
  %own_items = getelementptr i8, ptr %container, i64 24
  %listed_items = load ptr, ptr %own_items
  %items = select i1 %is_list, ptr %listed_items, ptr %own_items
  %place = getelementptr ptr, ptr %items, i64 %position
  %element = tail call %V @lent_from(ptr %place)
  ret %V %element
text:
  %is_ascii = call i1 @is_ascii(ptr %container)
  br i1 %is_ascii, label %ascii, label %fail
ascii:
  %letter = call %V @letter_at(ptr %container, i64 %position)
  ret %V %letter
fail:
  ret %V zeroinitializer
}

; Of an ASCII string, and borrowed.
define internal %V @letter_at(ptr %text, i64 %position) alwaysinline {
  %letters = getelementptr i8, ptr %text, i64 $ascii_letters
  %place = getelementptr i8, ptr %letters, i64 %position
  %code = load i8, ptr %place
  %wide = zext i8 %code to i64
  %known = getelementptr i64, ptr @letters, i64 %wide
  %letter = load i64, ptr %known
  %value = call %V @pair(i64 8, i64 %letter)
  ret %V %value
}

define %V @item(i64 %tag, ptr %container, i64 %key_tag, i64 %key) noinline {
start:
  %peeked = call %V @peek_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %key_object = inttoptr i64 %key to ptr
  %given = call ptr @with_objects(i64 %tag, ptr %container, i64 %key_tag, ptr %key_object, ptr @PyObject_GetItem, i64 0)
  %result = tail call %V @fetched(ptr %given)
  ret %V %result
}

; `function(container, key, value)` from CPython's API, on the operands as objects.
define i1 @store_with(i64 %tag, ptr %container, i64 %key_tag, ptr %key, i64 %value_tag, ptr %value, ptr %function) noinline {
start:
  %boxed_key = call ptr @box(i64 %key_tag, ptr %key)
  %boxed = call ptr @box(i64 %value_tag, ptr %value)
  %has_key = icmp ne ptr %boxed_key, null
  %has_value = icmp ne ptr %boxed, null
  %is_object = icmp uge i64 %tag, 8
  %has_both = and i1 %has_key, %has_value
  %is_ready = and i1 %has_both, %is_object
  br i1 %is_ready, label %store, label %done
store:
  %status = call i32 %function(ptr %container, ptr %boxed_key, ptr %boxed)
  %is_stored = icmp eq i32 %status, 0
  br label %done
done:
  %result = phi i1 [ false, %start ], [ %is_stored, %store ]
  call void @drop(ptr %boxed_key)
  call void @drop(ptr %boxed)
  ret i1 %result
}

define i1 @set_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key, i64 %value_tag, ptr %value) alwaysinline {
  %is_list = call i1 @is(i64 %tag, ptr %container, ptr @PyList_Type)
  %is_index = icmp eq i64 %key_tag, 2
  %is_plain = and i1 %is_list, %is_index
  br i1 %is_plain, label %list, label %other
list:
  %size = call i64 @word(ptr %container, i64 16)
  %is_inside = icmp ult i64 %key, %size
  br i1 %is_inside, label %inside, label %other
inside:
  %items = call ptr @pointer(ptr %container, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %key
  %is_put = tail call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  ret i1 %is_put
other:
  %is_stored = tail call i1 @set_other_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key, i64 %value_tag, ptr %value)
  ret i1 %is_stored
}

; Only a number goes directly into a dict: anything else may have to tell the garbage collector about that.
define i1 @set_other_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key, i64 %value_tag, ptr %value) noinline {
start:
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_dict = call i1 @is_dict(ptr %type)
  %is_number = icmp ult i64 %value_tag, 8
  %is_direct = and i1 %is_dict, %is_number
  br i1 %is_direct, label %dict, label %general
dict:
  %entry = call ptr @find(ptr %container, i64 %key_tag, i64 %key)
  %is_there = icmp ugt ptr %entry, inttoptr (i64 1 to ptr)
  br i1 %is_there, label %there, label %general
there:
  %is_replaced = tail call i1 @put(ptr %entry, i64 %value_tag, ptr %value)
  ret i1 %is_replaced
general:
  %function = select i1 %is_dict, ptr @PyDict_SetItem, ptr @PyObject_SetItem
  %key_object = inttoptr i64 %key to ptr
  %is_stored = call i1 @store_with(i64 %tag, ptr %container, i64 %key_tag, ptr %key_object, i64 %value_tag, ptr %value, ptr %function)
  ret i1 %is_stored
}

; Where a dict has a constant string as its key, if that is where it was last time; else null. `known` holds an equal
; string, by preference the dict's own. `hint` has the sizes of the dict's table and the offset of the entry in it.
define internal ptr @hinted(i64 %tag, ptr %dict, ptr %known, ptr %hint) alwaysinline {
  %is_dict = call i1 @is(i64 %tag, ptr %dict, ptr @PyDict_Type)
  br i1 %is_dict, label %look, label %fail
look:
  %keys = call ptr @pointer(ptr %dict, i64 32)
  %shape = call i64 @shape(ptr %keys)
  %hinted_shape = load i64, ptr %hint
  %is_alike = icmp eq i64 %shape, %hinted_shape
  br i1 %is_alike, label %try, label %fail
try:
  %offset = call i64 @word(ptr %hint, i64 8)
  %entry = getelementptr i8, ptr %keys, i64 %offset
  %its_key = load ptr, ptr %entry
  %key = load ptr, ptr %known
  %is_right = icmp eq ptr %its_key, %key
  br i1 %is_right, label %found, label %fail
found:
  %place = getelementptr inbounds i8, ptr %entry, i64 8
  ret ptr %place
fail:
  ret ptr null
}

; Its sizes and its kind, which are never all 0. Entries that are not in use are zeros.
define internal i64 @shape(ptr %keys) alwaysinline {
  %word = call i64 @word(ptr %keys, i64 8)
  %shape = and i64 %word, 16777215
  ret i64 %shape
}

; As `find`, and leaves a hint.
define ptr @seek(i64 %tag, ptr %dict, ptr %known, ptr %hint) noinline {
  %type = call ptr @type_of(i64 %tag, ptr %dict)
  %is_dict = call i1 @is_dict(ptr %type)
  br i1 %is_dict, label %look, label %unknown
look:
  %keys = call ptr @pointer(ptr %dict, i64 32)
  %key = load ptr, ptr %known
  %place = call ptr @find_text(ptr %keys, ptr %key)
  %is_there = icmp ugt ptr %place, inttoptr (i64 1 to ptr)
  br i1 %is_there, label %remember, label %done
remember:
  %shape = call i64 @shape(ptr %keys)
  store i64 %shape, ptr %hint
  %entry = getelementptr i8, ptr %place, i64 -8
  %entry_address = ptrtoint ptr %entry to i64
  %keys_address = ptrtoint ptr %keys to i64
  %offset = sub i64 %entry_address, %keys_address
  %offset_place = getelementptr i8, ptr %hint, i64 8
  store i64 %offset, ptr %offset_place
  %its_key = load ptr, ptr %entry
  call i1 @put(ptr %known, i64 8, ptr %its_key)
  br label %done
done:
  ret ptr %place
unknown:
  ret ptr inttoptr (i64 1 to ptr)
}

; `container['name']`
define %V @peek_field(i64 %tag, ptr %container, ptr %known, ptr %hint) alwaysinline {
  %place = call ptr @hinted(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %is_found = icmp ne ptr %place, null
  br i1 %is_found, label %found, label %elsewhere
found:
  %object = load ptr, ptr %place
  %value = tail call %V @unbox(ptr %object, i64 8)
  ret %V %value
elsewhere:
  %result = tail call %V @peek_moved_field(i64 %tag, ptr %container, ptr %known, ptr %hint)
  ret %V %result
}

define %V @peek_moved_field(i64 %tag, ptr %container, ptr %known, ptr %hint) noinline {
  %place = call ptr @seek(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %value = tail call %V @lent_from(ptr %place)
  ret %V %value
}

define %V @field(i64 %tag, ptr %container, ptr %known, ptr %hint) noinline {
start:
  %peeked = call %V @peek_field(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %key = load ptr, ptr %known
  %given = call ptr @with_objects(i64 %tag, ptr %container, i64 8, ptr %key, ptr @PyObject_GetItem, i64 0)
  %result = tail call %V @fetched(ptr %given)
  ret %V %result
}

define %V @peek_global(i64 %tag, ptr %container, ptr %known, ptr %hint) alwaysinline {
  %value = tail call %V @peek_field(i64 8, ptr %container, ptr %known, ptr %hint)
  ret %V %value
}

; Python words the error for a missing one.
define %V @global(i64 %tag, ptr %container, ptr %known, ptr %hint) {
  %lent = call %V @peek_field(i64 8, ptr %container, ptr %known, ptr %hint)
  %value = call %V @kept(%V %lent)
  ret %V %value
}

define i1 @set_field(i64 %tag, ptr %container, ptr %known, ptr %hint, i64 %value_tag, ptr %value) {
  %place = call ptr @hinted(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %is_found = icmp ne ptr %place, null
  %is_number = icmp ult i64 %value_tag, 8
  %is_direct = and i1 %is_found, %is_number
  br i1 %is_direct, label %direct, label %other
direct:
  %is_put = tail call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  ret i1 %is_put
other:
  %is_stored = tail call i1 @set_moved_field(i64 %tag, ptr %container, ptr %known, ptr %hint, i64 %value_tag, ptr %value)
  ret i1 %is_stored
}

define i1 @set_moved_field(i64 %tag, ptr %container, ptr %known, ptr %hint, i64 %value_tag, ptr %value) noinline {
  %is_number = icmp ult i64 %value_tag, 8
  br i1 %is_number, label %look, label %general
look:
  %place = call ptr @seek(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %is_found = icmp ugt ptr %place, inttoptr (i64 1 to ptr)
  br i1 %is_found, label %found, label %general
found:
  %is_put = tail call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  ret i1 %is_put
general:
  %key = load i64, ptr %known
  %is_stored = tail call i1 @set_other_item(i64 %tag, ptr %container, i64 8, i64 %key, i64 %value_tag, ptr %value)
  ret i1 %is_stored
}

; `dict.get(key, default)`, for a dict of a class that `is_dict` accepts.
define %V @peek_get(ptr %dict, i64 %key_tag, i64 %key, i64 %default_tag, i64 %default) alwaysinline {
  %place = call ptr @find(ptr %dict, i64 %key_tag, i64 %key)
  %is_absent = icmp eq ptr %place, null
  br i1 %is_absent, label %absent, label %other
absent:
  %lent = and i64 %default_tag, -2
  %otherwise = call %V @pair(i64 %lent, i64 %default)
  ret %V %otherwise
other:
  %value = tail call %V @lent_from(ptr %place)
  ret %V %value
}

define %V @get(ptr %dict, i64 %key_tag, i64 %key, i64 %default_tag, i64 %default) noinline {
start:
  %peeked = call %V @peek_get(ptr %dict, i64 %key_tag, i64 %key, i64 %default_tag, i64 %default)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %key_object = inttoptr i64 %key to ptr
  %found = call ptr @with_objects(i64 8, ptr %dict, i64 %key_tag, ptr %key_object, ptr @PyDict_GetItemWithError, i64 0)
  %is_found = icmp ne ptr %found, null
  br i1 %is_found, label %present, label %absent
present:
  call void @incref(ptr %found)
  %value = tail call %V @fetched(ptr %found)
  ret %V %value
absent:
  %error = call ptr @PyErr_Occurred()
  %failed = icmp ne ptr %error, null
  br i1 %failed, label %fail, label %otherwise
otherwise:
  %default_object = inttoptr i64 %default to ptr
  %boxed = call ptr @box(i64 %default_tag, ptr %default_object)
  %result = tail call %V @fetched(ptr %boxed)
  ret %V %result
fail:
  ret %V zeroinitializer
}

define i1 @peek_has_get(i64 %tag, ptr %object) alwaysinline {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_dict = call i1 @is_dict(ptr %type)
  ret i1 %is_dict
}

define i1 @append(ptr %list, i64 %tag, ptr %value) {
  %boxed = call ptr @box(i64 %tag, ptr %value)
  %failed = icmp eq ptr %boxed, null
  br i1 %failed, label %fail, label %add
add:
  %size_place = getelementptr i8, ptr %list, i64 16
  %size = load i64, ptr %size_place
  %capacity = call i64 @word(ptr %list, i64 32)
  %has_room = icmp slt i64 %size, %capacity
  br i1 %has_room, label %fill, label %grow
fill:
  %items = call ptr @pointer(ptr %list, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %size
  store ptr %boxed, ptr %place
  %larger = add i64 %size, 1
  store i64 %larger, ptr %size_place
  ret i1 true
grow:
  %status = call i32 @PyList_Append(ptr %list, ptr %boxed)
  call void @drop(ptr %boxed)
  %is_added = icmp eq i32 %status, 0
  ret i1 %is_added
fail:
  ret i1 false
}

define %V @peek_length(i64 %tag, ptr %object) alwaysinline {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_list = icmp eq ptr %type, @PyList_Type
  br i1 %is_list, label %plain, label %not_list
not_list:
  %is_text = icmp eq ptr %type, @PyUnicode_Type
  %is_tuple = icmp eq ptr %type, @PyTuple_Type
  %is_dict = call i1 @is_dict(ptr %type)
  %is_sequence = or i1 %is_text, %is_tuple
  %is_plain = or i1 %is_sequence, %is_dict
  br i1 %is_plain, label %plain, label %fail
plain:
  %size = call i64 @word(ptr %object, i64 16)
  %value = call %V @pair(i64 2, i64 %size)
  ret %V %value
fail:
  ret %V zeroinitializer
}

define %V @length(i64 %tag, ptr %object) noinline {
start:
  %peeked = call %V @peek_length(i64 %tag, ptr %object)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %ask, label %fail
ask:
  %size = call i64 @PyObject_Size(ptr %object)
  %result = call %V @asked(i64 %size)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; A slice's bound in a list or a string, which CPython's functions for those take as it is.
define internal i64 @bound(ptr %sequence, i64 %index) alwaysinline {
  %size = call i64 @word(ptr %sequence, i64 16)
  %position = call i64 @from_end(i64 %index, i64 %size)
  %is_before = icmp slt i64 %position, 0
  %bound = select i1 %is_before, i64 0, i64 %position
  ret i64 %bound
}

; `sequence[start:stop]`
define %V @part(i64 %tag, ptr %sequence, i64 %start, i64 %stop) {
  %is_text = call i1 @is(i64 %tag, ptr %sequence, ptr @PyUnicode_Type)
  %is_list = call i1 @is(i64 %tag, ptr %sequence, ptr @PyList_Type)
  %is_plain = or i1 %is_text, %is_list
  br i1 %is_plain, label %plain, label %general
plain:
  %first = call i64 @bound(ptr %sequence, i64 %start)
  %end = call i64 @bound(ptr %sequence, i64 %stop)
  %function = select i1 %is_text, ptr @PyUnicode_Substring, ptr @PyList_GetSlice
  %copied = call ptr %function(ptr %sequence, i64 %first, i64 %end)
  %copy = tail call %V @adopt(ptr %copied)
  ret %V %copy
general:
  %made = call ptr @PySequence_GetSlice(ptr %sequence, i64 %start, i64 %stop)
  %result = tail call %V @adopt(ptr %made)
  ret %V %result
}

; `del list[start:stop]`
define i1 @cut(ptr %list, i64 %start, i64 %stop) {
  %first = call i64 @bound(ptr %list, i64 %start)
  %end = call i64 @bound(ptr %list, i64 %stop)
  %status = call i32 @PyList_SetSlice(ptr %list, i64 %first, i64 %end, ptr null)
  %is_done = icmp eq i32 %status, 0
  ret i1 %is_done
}

; `next(iterator, unbound)`
define %V @next(ptr %iterator) alwaysinline {
  %is_range = call i1 @is(i64 8, ptr %iterator, ptr @PyRangeIter_Type)
  br i1 %is_range, label %range, label %not_range
not_range:
  %is_listing = call i1 @is(i64 8, ptr %iterator, ptr @PyListIter_Type)
  %is_in_tuple = call i1 @is(i64 8, ptr %iterator, ptr @PyTupleIter_Type)
  %is_plain = or i1 %is_listing, %is_in_tuple
  br i1 %is_plain, label %listing, label %other
listing:
  %list = call ptr @pointer(ptr %iterator, i64 24)
  %has_list = icmp ne ptr %list, null
  br i1 %has_list, label %measure, label %other
measure:
  %position_place = getelementptr i8, ptr %iterator, i64 16
  %position = load i64, ptr %position_place
  %size = call i64 @word(ptr %list, i64 16)
  %is_inside = icmp ult i64 %position, %size
  br i1 %is_inside, label %inside, label %other
inside:
  %next_position = add i64 %position, 1
  store i64 %next_position, ptr %position_place
  %own_items = getelementptr i8, ptr %list, i64 24
  %listed_items = load ptr, ptr %own_items
  %items = select i1 %is_listing, ptr %listed_items, ptr %own_items
  %place = getelementptr ptr, ptr %items, i64 %position
  %listed = load ptr, ptr %place
  %element = tail call %V @unbox(ptr %listed, i64 9)
  ret %V %element
range:
  $advance_range
counted:
  %number = call %V @pair(i64 2, i64 %value)
  ret %V %number
end:
  %marker = ptrtoint ptr @unbound to i64
  %ended = call %V @pair(i64 8, i64 %marker)
  ret %V %ended
other:
  %result = tail call %V @next_of_other(ptr %iterator)
  ret %V %result
}

define %V @next_of_other(ptr %iterator) noinline {
  %item = call ptr @PyIter_Next(ptr %iterator)
  %has_item = icmp ne ptr %item, null
  br i1 %has_item, label %given, label %stopped
given:
  %result = tail call %V @adopt(ptr %item)
  ret %V %result
stopped:
  %error = call ptr @PyErr_Occurred()
  %failed = icmp ne ptr %error, null
  br i1 %failed, label %fail, label %end
end:
  %marker = ptrtoint ptr @unbound to i64
  %ended = call %V @pair(i64 8, i64 %marker)
  ret %V %ended
fail:
  ret %V zeroinitializer
}

; ---- Attributes

; What the table says of an attribute: up to 65535, the offset of a slot; above that, the address of a method; from -1
; downwards, its number among the instance's values; 0 if only CPython knows; 1 if an exception came in between.
define internal i64 @whereabouts(i64 %tag, ptr %object, ptr %name) alwaysinline {
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %look, label %fail
look:
  %version = call i64 @version_of_class(ptr %object)
  %row = call ptr @attribute_row(i64 %version, ptr %name)
  %is_known = call i1 @row_is_for(ptr %row, i64 %version, ptr %name)
  br i1 %is_known, label %known, label %unknown
known:
  %where = call i64 @word(ptr %row, i64 16)
  ret i64 %where
unknown:
  %outcome = call i64 @learn(ptr %object, ptr %name, ptr %row, i64 %version)
  ret i64 %outcome
fail:
  ret i64 0
}

define internal i64 @version_of_class(ptr %object) alwaysinline {
  %type = call ptr @pointer(ptr %object, i64 8)
  %place = getelementptr i8, ptr %type, i64 384
  %short = load i32, ptr %place
  %version = zext i32 %short to i64
  ret i64 %version
}

define internal ptr @attribute_row(i64 %version, ptr %name) alwaysinline {
  %name_address = ptrtoint ptr %name to i64
  %name_hash = lshr i64 %name_address, 4
  %spread = mul i64 %version, 157
  %hash = add i64 %name_hash, %spread
  %number = and i64 %hash, 4095
  %row = getelementptr [3 x i64], ptr @attributes, i64 %number
  ret ptr %row
}

define internal i1 @row_is_for(ptr %row, i64 %version, ptr %name) alwaysinline {
  %row_version = call i64 @word(ptr %row, i64 0)
  %row_name = call ptr @pointer(ptr %row, i64 8)
  %same_version = icmp eq i64 %row_version, %version
  %same_name = icmp eq ptr %row_name, %name
  %is_known = and i1 %same_version, %same_name
  ret i1 %is_known
}

define i64 @learn(ptr %object, ptr %name, ptr %row, i64 %version) noinline {
  %arguments = alloca [3 x ptr]
  %has_version = icmp ne i64 %version, 0
  br i1 %has_version, label %learn, label %fail
learn:
  store ptr %object, ptr %arguments
  %second = getelementptr ptr, ptr %arguments, i64 1
  store ptr %name, ptr %second
  %answer = call ptr @PyObject_Vectorcall(ptr @find_attribute, ptr %arguments, i64 2, ptr null)
  %was_stopped = icmp eq ptr %answer, null
  br i1 %was_stopped, label %stopped, label %note
note:
  %learnt = call %V @adopt(ptr %answer)
  %learnt_place = extractvalue %V %learnt, 1
  store i64 %version, ptr %row
  %row_name_place = getelementptr i8, ptr %row, i64 8
  call i1 @put(ptr %row_name_place, i64 8, ptr %name)
  %row_place = getelementptr i8, ptr %row, i64 16
  store i64 %learnt_place, ptr %row_place
  ret i64 0
stopped:
  ret i64 1
fail:
  ret i64 0
}

; Where the object itself keeps the attribute, or null, or 1 as above.
define internal ptr @attribute_place(ptr %object, i64 %where, i1 %will_fill) alwaysinline {
  %is_slot = icmp ult i64 %where, 65536
  br i1 %is_slot, label %slot, label %not_slot
slot:
  %in_slot = getelementptr i8, ptr %object, i64 %where
  %signal = inttoptr i64 %where to ptr
  %is_signal = icmp ult i64 %where, 2
  %place = select i1 %is_signal, ptr %signal, ptr %in_slot
  ret ptr %place
not_slot:
  %is_value = icmp slt i64 %where, 0
  br i1 %is_value, label %instance, label %fail
instance:
  $values_of_object
  br i1 %has_values, label %value, label %fail
value:
  %index = xor i64 %where, -1
  %in_values = getelementptr ptr, ptr %values, i64 %index
  %held = load ptr, ptr %in_values
  %is_unset = icmp eq ptr %held, null
  %is_new = and i1 %is_unset, %will_fill
  br i1 %is_new, label %new, label %ready
new:
  %number = trunc i64 %index to i8
  $add_to_order
  br label %ready
ready:
  ret ptr %in_values
fail:
  ret ptr null
}

; `hint` has the version of the class that was last met here, and the attribute's whereabouts in that.
define %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint) alwaysinline {
start:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %look, label %fail
look:
  %version = call i64 @version_of_class(ptr %object)
  %hinted_version = load i64, ptr %hint
  %where_place = getelementptr i8, ptr %hint, i64 8
  %is_alike = icmp eq i64 %version, %hinted_version
  br i1 %is_alike, label %read, label %consult
consult:
  %row = call ptr @attribute_row(i64 %version, ptr %name)
  %is_known = call i1 @row_is_for(ptr %row, i64 %version, ptr %name)
  br i1 %is_known, label %remember, label %fail
remember:
  %listed = call i64 @word(ptr %row, i64 16)
  store i64 %version, ptr %hint
  store i64 %listed, ptr %where_place
  br label %read
read:
  %where = load i64, ptr %where_place
  %place = call ptr @attribute_place(ptr %object, i64 %where, i1 false)
  %value = tail call %V @lent_from(ptr %place)
  ret %V %value
fail:
  ret %V zeroinitializer
}

define %V @attribute(i64 %tag, ptr %object, ptr %name, ptr %hint) noinline {
start:
  %peeked = call %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %where = call i64 @whereabouts(i64 %tag, ptr %object, ptr %name)
  %was_stopped = icmp eq i64 %where, 1
  br i1 %was_stopped, label %fail, label %retry
retry:
  %lent = call %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint)
  %missed_again = call i1 @has_failed(%V %lent)
  br i1 %missed_again, label %general, label %learnt
learnt:
  %value = call %V @kept(%V %lent)
  ret %V %value
general:
  %made = call ptr @with_objects(i64 %tag, ptr %object, i64 8, ptr %name, ptr @PyObject_GetAttr, i64 0)
  %result = tail call %V @fetched(ptr %made)
  ret %V %result
fail:
  ret %V zeroinitializer
}

define i1 @set_attribute(i64 %tag, ptr %object, ptr %name, i64 %value_tag, ptr %value) {
  %where = call i64 @whereabouts(i64 %tag, ptr %object, ptr %name)
  %place = call ptr @attribute_place(ptr %object, i64 %where, i1 true)
  %address = ptrtoint ptr %place to i64
  switch i64 %address, label %direct [ i64 0, label %general  i64 1, label %fail ]
direct:
  %is_put = call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  br i1 %is_put, label %done, label %lost
lost:
  call i1 @put(ptr %place, i64 8, ptr @_Py_NoneStruct)   ; CPython may count on its being set by now
  br label %done
done:
  ret i1 %is_put
general:
  %is_stored = call i1 @store_with(i64 %tag, ptr %object, i64 8, ptr %name, i64 %value_tag, ptr %value, ptr @PyObject_SetAttr)
  ret i1 %is_stored
fail:
  ret i1 false
}

; ---- New containers and text

; `object.__new__(class)`, for a class that has no `__new__` of its own.
define ptr @blank(ptr %class) {
  %new = call ptr @pointer(ptr @PyBaseObject_Type, i64 312)
  %made = tail call ptr %new(ptr %class, ptr @no_arguments, ptr null)
  ret ptr %made
}

; Fill `objects` with new references to the values. False if memory ran out, which leaves a null among them.
define internal i1 @box_all(ptr %values, i64 %count, ptr %objects) alwaysinline {
start:
  br label %test
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %is_whole = phi i1 [ true, %start ], [ %is_still_whole, %each ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %done
each:
  %value = getelementptr %V, ptr %values, i64 %number
  %tag = load i64, ptr %value
  %bits = call ptr @pointer(ptr %value, i64 8)
  %object = call ptr @box(i64 %tag, ptr %bits)
  %place = getelementptr ptr, ptr %objects, i64 %number
  store ptr %object, ptr %place
  %is_made = icmp ne ptr %object, null
  %is_still_whole = and i1 %is_whole, %is_made
  %next = add i64 %number, 1
  br label %test
done:
  ret i1 %is_whole
}

define ptr @sequence(ptr %values, i64 %count, i1 %is_list) noinline {
start:
  %function = select i1 %is_list, ptr @PyList_New, ptr @PyTuple_New
  %made = call ptr %function(i64 %count)
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %locate
locate:
  %own_items = getelementptr i8, ptr %made, i64 24
  br i1 %is_list, label %list, label %fill
list:
  %listed_items = load ptr, ptr %own_items
  br label %fill
fill:
  %items = phi ptr [ %own_items, %locate ], [ %listed_items, %list ]
  %is_whole = call i1 @box_all(ptr %values, i64 %count, ptr %items)
  br i1 %is_whole, label %done, label %fail
done:
  ret ptr %made
fail:
  call void @drop(ptr %made)
  ret ptr null
}

; `values` are keys and values in turn.
define ptr @dict(ptr %values, i64 %count) {
start:
  %made = call ptr @PyDict_New()
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %test
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %done
each:
  %pair = getelementptr %V, ptr %values, i64 %number
  %key_tag = load i64, ptr %pair
  %key = call ptr @pointer(ptr %pair, i64 8)
  %tag = call i64 @word(ptr %pair, i64 16)
  %value = call ptr @pointer(ptr %pair, i64 24)
  %is_stored = call i1 @store_with(i64 8, ptr %made, i64 %key_tag, ptr %key, i64 %tag, ptr %value, ptr @PyDict_SetItem)
  %next = add i64 %number, 2
  br i1 %is_stored, label %test, label %fail
done:
  ret ptr %made
fail:
  call void @drop(ptr %made)
  ret ptr null
}

; A dict with the keys of `template`, which are strings that hold None. Copying spares it the hashing and the growing.
define ptr @record(ptr %template, ptr %values, i64 %count) {
start:
  %made = call ptr @PyDict_Copy(ptr %template)
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %locate
locate:
  %keys = call ptr @pointer(ptr %made, i64 32)
  %entries = call ptr @entries(ptr %keys)
  br label %each
each:
  %number = phi i64 [ 0, %locate ], [ %next, %stored ]
  %value = getelementptr %V, ptr %values, i64 %number
  %tag = load i64, ptr %value
  %bits = call ptr @pointer(ptr %value, i64 8)
  %entry = getelementptr [2 x i64], ptr %entries, i64 %number
  %is_number = icmp ult i64 %tag, 8
  br i1 %is_number, label %direct, label %general
direct:
  %place = getelementptr i8, ptr %entry, i64 8
  %is_put = call i1 @put(ptr %place, i64 %tag, ptr %bits)
  br i1 %is_put, label %stored, label %fail
general:
  %key = load ptr, ptr %entry
  %status = call i32 @PyDict_SetItem(ptr %made, ptr %key, ptr %bits)
  %is_set = icmp eq i32 %status, 0
  br i1 %is_set, label %stored, label %fail
stored:
  %next = add i64 %number, 1
  %has_more = icmp ult i64 %next, %count
  br i1 %has_more, label %each, label %done
done:
  ret ptr %made
fail:
  call void @drop(ptr %made)
  ret ptr null
}

; Writes the digits of a number, taken as unsigned, so that they end before `end`. Gives the first.
define internal ptr @spell(i64 %number, ptr %end) alwaysinline {
start:
  br label %digit
digit:
  %rest = phi i64 [ %number, %start ], [ %higher, %digit ]
  %later = phi ptr [ %end, %start ], [ %place, %digit ]
  %higher = udiv i64 %rest, 10
  %tens = mul i64 %higher, 10
  %unit = sub i64 %rest, %tens
  %code = add i64 %unit, 48
  %character = trunc i64 %code to i8
  %place = getelementptr i8, ptr %later, i64 -1
  store i8 %character, ptr %place
  %has_more = icmp ne i64 %higher, 0
  br i1 %has_more, label %digit, label %done
done:
  ret ptr %place
}

define internal i64 @distance(ptr %from, ptr %to) alwaysinline {
  %first = ptrtoint ptr %from to i64
  %last = ptrtoint ptr %to to i64
  %distance = sub i64 %last, %first
  ret i64 %distance
}

; For so few bytes, a call of `memcpy` would cost more.
define internal void @copy(ptr %to, ptr %from, i64 %size) alwaysinline {
start:
  br label %test
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %size
  br i1 %has_more, label %each, label %done
each:
  %source = getelementptr i8, ptr %from, i64 %number
  %target = getelementptr i8, ptr %to, i64 %number
  %byte = load i8, ptr %source
  store i8 %byte, ptr %target
  %next = add i64 %number, 1
  br label %test
done:
  ret void
}

define ptr @ascii_text(ptr %letters, i64 %size) noinline {
  %is_letter = icmp eq i64 %size, 1
  br i1 %is_letter, label %letter, label %make
letter:
  %code = load i8, ptr %letters
  %wide = zext i8 %code to i32
  %shared = tail call ptr @PyUnicode_FromOrdinal(i32 %wide)
  ret ptr %shared
make:
  %made = call ptr @PyUnicode_New(i64 %size, i32 127)
  %is_made = icmp ne ptr %made, null
  br i1 %is_made, label %fill, label %done
fill:
  %inside = getelementptr i8, ptr %made, i64 $ascii_letters
  call void @copy(ptr %inside, ptr %letters, i64 %size)
  br label %done
done:
  ret ptr %made
}

; An int in at least `width` characters, which is at most 40. A minus sign comes before zeros, but after spaces.
define ptr @padded(i64 %number, i64 %width, i64 %filler) {
start:
  %letters = alloca [48 x i8]
  %end = getelementptr i8, ptr %letters, i64 48
  %filler_code = trunc i64 %filler to i32
  call ptr @memset(ptr %letters, i32 %filler_code, i64 48)
  %is_negative = icmp slt i64 %number, 0
  %negated = sub i64 0, %number
  %magnitude = select i1 %is_negative, i64 %negated, i64 %number
  %digits = call ptr @spell(i64 %magnitude, ptr %end)
  %digit_count = call i64 @distance(ptr %digits, ptr %end)
  %sign_count = zext i1 %is_negative to i64
  %least = add i64 %digit_count, %sign_count
  %is_wider = icmp ugt i64 %width, %least
  %size = select i1 %is_wider, i64 %width, i64 %least
  %backwards = sub i64 0, %size
  %first = getelementptr i8, ptr %end, i64 %backwards
  br i1 %is_negative, label %sign, label %make
sign:
  %before_digits = getelementptr i8, ptr %digits, i64 -1
  %has_zeros = icmp eq i64 %filler, 48
  %sign_place = select i1 %has_zeros, ptr %first, ptr %before_digits
  store i8 45, ptr %sign_place
  br label %make
make:
  %made = call ptr @ascii_text(ptr %first, i64 %size)
  ret ptr %made
}

; An f-string of the values. Short ASCII pieces and natural numbers are put together here, with no object for each.
define ptr @joined(ptr %values, i64 %count) {
start:
  %letters = alloca [256 x i8]
  %digits = alloca [24 x i8]
  br label %test
test:
  %number = phi i64 [ 0, %start ], [ %next, %copy ]
  %used = phi i64 [ 0, %start ], [ %more, %copy ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %whole
each:
  %value = getelementptr %V, ptr %values, i64 %number
  %tag = load i64, ptr %value
  %bits = call i64 @word(ptr %value, i64 8)
  %object = inttoptr i64 %bits to ptr
  %is_int = icmp eq i64 %tag, 2
  %is_natural = icmp sge i64 %bits, 0
  %is_numeral = and i1 %is_int, %is_natural
  br i1 %is_numeral, label %digit, label %not_numeral
digit:
  %digits_end = getelementptr i8, ptr %digits, i64 24
  %first_digit = call ptr @spell(i64 %bits, ptr %digits_end)
  %spelled = call i64 @distance(ptr %first_digit, ptr %digits_end)
  br label %measure
not_numeral:
  %is_text = call i1 @is(i64 %tag, ptr %object, ptr @PyUnicode_Type)
  br i1 %is_text, label %piece, label %general
piece:
  %is_ascii = call i1 @is_ascii(ptr %object)
  %length = call i64 @word(ptr %object, i64 16)
  %first_letter = getelementptr i8, ptr %object, i64 $ascii_letters
  br i1 %is_ascii, label %measure, label %general
measure:
  %source = phi ptr [ %first_digit, %digit ], [ %first_letter, %piece ]
  %size = phi i64 [ %spelled, %digit ], [ %length, %piece ]
  %more = add i64 %used, %size
  %fits = icmp ule i64 %more, 256
  br i1 %fits, label %copy, label %general
copy:
  %end = getelementptr i8, ptr %letters, i64 %used
  call void @copy(ptr %end, ptr %source, i64 %size)
  %next = add i64 %number, 1
  br label %test
whole:
  %made = call ptr @ascii_text(ptr %letters, i64 %used)
  ret ptr %made
general:
  %parts = call ptr @sequence(ptr %values, i64 %count, i1 false)
  %failed = icmp eq ptr %parts, null
  br i1 %failed, label %fail, label %join
join:
  %place = phi i64 [ 0, %general ], [ %next_place, %replace ]
  %is_left = icmp ult i64 %place, %count
  br i1 %is_left, label %format, label %glue
format:
  %items = getelementptr i8, ptr %parts, i64 24
  %item = getelementptr ptr, ptr %items, i64 %place
  %part = load ptr, ptr %item
  %formatted = call ptr @PyObject_Format(ptr %part, ptr null)
  %is_formatted = icmp ne ptr %formatted, null
  br i1 %is_formatted, label %replace, label %abandon
replace:
  store ptr %formatted, ptr %item
  call void @drop(ptr %part)
  %next_place = add i64 %place, 1
  br label %join
glue:
  %text = call ptr @PyUnicode_Join(ptr @no_text, ptr %parts)
  call void @drop(ptr %parts)
  ret ptr %text
abandon:
  call void @drop(ptr %parts)
  ret ptr null
fail:
  ret ptr null
}

; ---- Calls

; Whether this is the main thread's stack, with room on it, and Python's limits on recursion are not near.
define internal i1 @has_room() alwaysinline {
  %marker = alloca i8
  %here = ptrtoint ptr %marker to i64
  %lowest = call i64 @word(ptr @stack_bounds, i64 0)
  %highest = call i64 @word(ptr @stack_bounds, i64 8)
  %is_above = icmp ugt i64 %here, %lowest
  %is_below = icmp ult i64 %here, %highest
  %is_within = and i1 %is_above, %is_below
  %calls_place = getelementptr i8, ptr @thread, i64 $calls_left
  %calls = load i32, ptr %calls_place
  %c_calls_place = getelementptr i8, ptr @thread, i64 $c_calls_left
  %c_calls = load i32, ptr %c_calls_place
  %has_calls = icmp sgt i32 %calls, 400
  %has_c_calls = icmp sgt i32 %c_calls, 400
  %is_shallow = and i1 %has_calls, %has_c_calls
  %has_room = and i1 %is_within, %is_shallow
  ret i1 %has_room
}

; With a name, the first of the values is the receiver and `callee` is unused.
define %V @call_python(ptr %callee, ptr %name, ptr %values, i64 %count) noinline {
start:
  %objects = alloca ptr, i64 %count
  %is_whole = call i1 @box_all(ptr %values, i64 %count, ptr %objects)
  br i1 %is_whole, label %call, label %called
call:
  %is_method = icmp ne ptr %name, null
  %function = select i1 %is_method, ptr @PyObject_VectorcallMethod, ptr @PyObject_Vectorcall
  %first = select i1 %is_method, ptr %name, ptr %callee
  %given = call ptr %function(ptr %first, ptr %objects, i64 %count, ptr null)
  br label %called
called:
  %made = phi ptr [ null, %start ], [ %given, %call ]
  br label %test
test:
  %number = phi i64 [ 0, %called ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %done
each:
  %place = getelementptr ptr, ptr %objects, i64 %number
  %object = load ptr, ptr %place
  call void @drop(ptr %object)
  %next = add i64 %number, 1
  br label %test
done:
  %result = call %V @adopt(ptr %made)
  ret %V %result
}

define %V @call(i64 %tag, ptr %callee, ptr %values, i64 %count) alwaysinline {
start:
  %has_room = call i1 @has_room()
  %type = call ptr @type_of(i64 %tag, ptr %callee)
  %is_function = icmp eq ptr %type, @PyFunction_Type
  br i1 %is_function, label %function, label %other
function:
  %code = call i64 @word(ptr %callee, i64 48)
  %hash = lshr i64 %code, 4
  %row_number = and i64 %hash, 4095
  %row = getelementptr [3 x i64], ptr @functions, i64 %row_number
  %row_code = load i64, ptr %row
  %parameters = call i64 @word(ptr %row, i64 16)
  %is_compiled = icmp eq i64 %row_code, %code
  %is_right_call = icmp eq i64 %parameters, %count
  %fits = and i1 %is_compiled, %is_right_call
  %is_direct = and i1 %fits, %has_room
  br i1 %is_direct, label %direct, label %general
direct:
  %calls_place = getelementptr i8, ptr @thread, i64 $calls_left
  %before = load i32, ptr %calls_place
  %during = sub i32 %before, 1
  store i32 %during, ptr %calls_place
  %body = call ptr @pointer(ptr %row, i64 8)
  %value = call %V %body(ptr %values, ptr %callee, i64 0)
  %at_end = load i32, ptr %calls_place
  %after = add i32 %at_end, 1
  store i32 %after, ptr %calls_place
  ret %V %value
other:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %general, label %fail
general:
  %result = call %V @call_python(ptr %callee, ptr null, ptr %values, i64 %count)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; `callee(*list)`, for a list that nothing else holds.
define %V @call_spread(i64 %tag, ptr %callee, ptr %list) {
start:
  %values = alloca [32 x %V]
  %count = call i64 @word(ptr %list, i64 16)
  %items = call ptr @pointer(ptr %list, i64 24)
  %are_few = icmp ule i64 %count, 32
  br i1 %are_few, label %test, label %many
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %call
each:
  %item_place = getelementptr ptr, ptr %items, i64 %number
  %item = load ptr, ptr %item_place
  %value = call %V @unbox(ptr %item, i64 8)
  %place = getelementptr %V, ptr %values, i64 %number
  store %V %value, ptr %place
  %next = add i64 %number, 1
  br label %test
call:
  %result = call %V @call(i64 %tag, ptr %callee, ptr %values, i64 %count)
  ret %V %result
many:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %general, label %fail
general:
  %made = call ptr @PyObject_Vectorcall(ptr %callee, ptr %items, i64 %count, ptr null)
  %given = call %V @adopt(ptr %made)
  ret %V %given
fail:
  ret %V zeroinitializer
}

; An attribute that the receiver itself keeps is called like any function.
define %V @call_method(ptr %name, ptr %values, i64 %count) {
  %tag = load i64, ptr %values
  %receiver = call ptr @pointer(ptr %values, i64 8)
  %where = call i64 @whereabouts(i64 %tag, ptr %receiver, ptr %name)
  %is_method = icmp sge i64 %where, 65536
  br i1 %is_method, label %method, label %not_method
method:
  %function = inttoptr i64 %where to ptr
  call void @incref(ptr %function)
  %given = call %V @call(i64 8, ptr %function, ptr %values, i64 %count)
  call void @drop(ptr %function)
  ret %V %given
not_method:
  %place = call ptr @attribute_place(ptr %receiver, i64 %where, i1 false)
  %address = ptrtoint ptr %place to i64
  switch i64 %address, label %direct [ i64 0, label %general  i64 1, label %fail ]
direct:
  %callee = load ptr, ptr %place
  %is_set = icmp ne ptr %callee, null
  br i1 %is_set, label %present, label %general
present:
  call void @incref(ptr %callee)
  %arguments = getelementptr %V, ptr %values, i64 1
  %fewer = sub i64 %count, 1
  %value = call %V @call(i64 8, ptr %callee, ptr %arguments, i64 %fewer)
  call void @drop(ptr %callee)
  ret %V %value
general:
  %result = call %V @call_python(ptr null, ptr %name, ptr %values, i64 %count)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; ---- Between Python's frames and machine code

; What a hook calls. `parameters` is -1 for a loop; bit n of `cells` is set if parameter n lives in a cell.
define ptr @enter_from_frame(ptr %code, ptr %body, i64 %parameters, i64 %cells) {
start:
  %values = alloca [32 x %V]
  %has_room = call i1 @has_room()
  br i1 %has_room, label %find, label %decline
find:
  $current_frame
  %its_code = call ptr @pointer(ptr %frame, i64 $frame_code)
  %is_right = icmp eq ptr %its_code, %code
  %locals = getelementptr i8, ptr %frame, i64 72
  br i1 %is_right, label %sort, label %decline
sort:
  %is_loop = icmp slt i64 %parameters, 0
  br i1 %is_loop, label %loop, label %test
loop:
  %outcome = call %V %body(ptr %locals, ptr null, i64 1)
  %outcome_tag = extractvalue %V %outcome, 0
  %outcome_bits = extractvalue %V %outcome, 1
  %outcome_object = inttoptr i64 %outcome_bits to ptr
  call i64 @own(i64 %outcome_tag, ptr %outcome_object)
  ret ptr %outcome_object
test:
  %number = phi i64 [ 0, %sort ], [ %next, %pass ]
  %has_more = icmp slt i64 %number, %parameters
  br i1 %has_more, label %each, label %run
each:
  %local = getelementptr ptr, ptr %locals, i64 %number
  %held = load ptr, ptr %local
  %cell_bits = lshr i64 %cells, %number
  %is_cell = trunc i64 %cell_bits to i1
  br i1 %is_cell, label %open, label %pass
open:
  %content = call ptr @pointer(ptr %held, i64 16)
  br label %pass
pass:
  %argument = phi ptr [ %held, %each ], [ %content, %open ]
  %value = call %V @unbox(ptr %argument, i64 8)
  %place = getelementptr %V, ptr %values, i64 %number
  store %V %value, ptr %place
  %next = add i64 %number, 1
  br label %test
run:
  %function = call ptr @pointer(ptr %frame, i64 $frame_function)
  %result = call %V %body(ptr %values, ptr %function, i64 1)
  %tag = extractvalue %V %result, 0
  %failed = icmp eq i64 %tag, 0
  br i1 %failed, label %fail, label %wrap
wrap:
  store %V %result, ptr %values
  %tuple = call ptr @sequence(ptr %values, i64 1, i1 false)
  %bits = call ptr @pointer(ptr %values, i64 8)
  call void @release(i64 %tag, ptr %bits)
  ret ptr %tuple
decline:
  call void @incref(ptr @_Py_NoneStruct)
  ret ptr @_Py_NoneStruct
fail:
  ret ptr null
}

; Move a value into a frame's empty variable. Python may count on its being set, so want of memory leaves None.
define void @give(ptr %local, i64 %tag, ptr %bits) noinline {
  %is_unbound = icmp eq i64 %tag, 0
  br i1 %is_unbound, label %done, label %bound
bound:
  %is_put = call i1 @put(ptr %local, i64 %tag, ptr %bits)
  call void @release(i64 %tag, ptr %bits)
  br i1 %is_put, label %done, label %lost
lost:
  call void @PyErr_Clear()
  call i1 @put(ptr %local, i64 8, ptr @_Py_NoneStruct)
  ret void
done:
  ret void
}

; The same for an item of the list that `leave` made.
define void @give_item(ptr %local, ptr %state, i64 %number) {
start:
  %has_state = icmp ne ptr %state, null
  br i1 %has_state, label %fetch, label %give
fetch:
  %items = call ptr @pointer(ptr %state, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %number
  %found = load ptr, ptr %place
  br label %give
give:
  %item = phi ptr [ @_Py_NoneStruct, %start ], [ %found, %fetch ]
  %is_unbound = icmp eq ptr %item, @unbound
  %tag = select i1 %is_unbound, i64 0, i64 8
  call void @give(ptr %local, i64 %tag, ptr %item)
  ret void
}

; Take an exit: hand the values and any exception to the function that `resume` gives, and return what that does.
; `values` has room for three more. The list of the values is left in `state`, for the caller to drop.
define %V @leave(ptr %values, i64 %count, i64 %exit, i64 %is_part, ptr %resume, ptr %state) {
start:
  %class = alloca ptr
  %error = alloca ptr
  %traceback = alloca ptr
  call void @PyErr_Fetch(ptr %class, ptr %error, ptr %traceback)
  call void @PyErr_NormalizeException(ptr %class, ptr %error, ptr %traceback)
  %raised = load ptr, ptr %error
  %trace = load ptr, ptr %traceback
  %has_trace = icmp ne ptr %trace, null
  br i1 %has_trace, label %attach, label %gather
attach:
  call i32 @PyException_SetTraceback(ptr %raised, ptr %trace)
  br label %gather
gather:
  call void @drop(ptr %trace)
  %raised_class = load ptr, ptr %class
  call void @drop(ptr %raised_class)
  %has_error = icmp ne ptr %raised, null
  %error_tag = select i1 %has_error, i64 9, i64 0
  %last = getelementptr %V, ptr %values, i64 %count
  store i64 %error_tag, ptr %last
  %last_bits = getelementptr i8, ptr %last, i64 8
  store ptr %raised, ptr %last_bits
  %size = add i64 %count, 1
  br label %mark
mark:
  %marked = phi i64 [ 0, %gather ], [ %next_marked, %mark ]
  %value = getelementptr %V, ptr %values, i64 %marked
  %value_bits = getelementptr i8, ptr %value, i64 8
  %tag = load i64, ptr %value
  %bits = load ptr, ptr %value_bits
  %is_unbound = icmp eq i64 %tag, 0
  %new_tag = select i1 %is_unbound, i64 8, i64 %tag
  %new_bits = select i1 %is_unbound, ptr @unbound, ptr %bits
  store i64 %new_tag, ptr %value
  store ptr %new_bits, ptr %value_bits
  %next_marked = add i64 %marked, 1
  %marks_more = icmp ult i64 %next_marked, %size
  br i1 %marks_more, label %mark, label %list
list:
  %made = call ptr @sequence(ptr %values, i64 %size, i1 true)
  store ptr %made, ptr %state
  br label %let_go
let_go:
  %number = phi i64 [ 0, %list ], [ %next, %let_go ]
  %old = getelementptr %V, ptr %values, i64 %number
  %old_tag = load i64, ptr %old
  %old_bits = call ptr @pointer(ptr %old, i64 8)
  call void @release(i64 %old_tag, ptr %old_bits)
  %next = add i64 %number, 1
  %has_more = icmp ult i64 %next, %size
  br i1 %has_more, label %let_go, label %check
check:
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %ask
ask:
  %address = ptrtoint ptr %made to i64
  %first = call %V @pair(i64 8, i64 %address)
  store %V %first, ptr %values
  %second = call %V @pair(i64 2, i64 %exit)
  %second_place = getelementptr %V, ptr %values, i64 1
  store %V %second, ptr %second_place
  %third = call %V @pair(i64 2, i64 %is_part)
  %third_place = getelementptr %V, ptr %values, i64 2
  store %V %third, ptr %third_place
  %found = call %V @call_python(ptr %resume, ptr null, ptr %values, i64 3)
  %rest_bits = extractvalue %V %found, 1
  %rest = inttoptr i64 %rest_bits to ptr
  %is_found = icmp ne ptr %rest, null
  br i1 %is_found, label %go_on, label %fail
go_on:
  %result = call %V @call_python(ptr %rest, ptr null, ptr %values, i64 1)
  call void @drop(ptr %rest)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; A builtin function that raises its argument, and so adds no frame to the traceback.
define ptr @rethrow(ptr %self, ptr %error) {
  %class = call ptr @pointer(ptr %error, i64 8)
  call void @incref(ptr %class)
  call void @incref(ptr %error)
  %traceback = call ptr @PyException_GetTraceback(ptr %error)
  call void @PyErr_Restore(ptr %class, ptr %error, ptr %traceback)
  ret ptr null
}
