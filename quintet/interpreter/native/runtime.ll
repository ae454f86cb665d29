; What machine code calls for everything but arithmetic. `versions.py` fills in the words that start with a dollar sign.
;
; A value is a tag and 64 bits: 2 for an int, 4 for a float, 8 for a borrowed object and 9 for an owned one. An exact
; float, and an exact int that fits, is never an object. Functions borrow their operands and give an owned result.
; Tag 0 is a failure: with no exception set, it asks Python to do the operation.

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
declare ptr @PyDict_New()
declare ptr @PyDict_GetItemWithError(ptr, ptr)
declare i32 @PyDict_SetItem(ptr, ptr, ptr)
declare ptr @PyList_New(i64)
declare i32 @PyList_Append(ptr, ptr)
declare i32 @PyList_SetSlice(ptr, i64, i64, ptr)
declare ptr @PyTuple_New(i64)
declare ptr @PyUnicode_FromOrdinal(i32)
declare ptr @PyUnicode_New(i64, i32)
declare ptr @memcpy(ptr, ptr, i64)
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
declare i64 @llvm.fptosi.sat.i64.f64(double)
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

define i64 @own(i64 %tag, ptr %object) noinline {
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

define internal %V @unbox_large(ptr %object, i64 %tag) noinline {
  %overflow = alloca i32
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

; ---- Operators

define ptr @class_of(i64 %tag, ptr %object) {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_int = icmp eq i64 %tag, 2
  %of_number = select i1 %is_int, ptr @PyLong_Type, ptr @PyFloat_Type
  %is_object = icmp uge i64 %tag, 8
  %class = select i1 %is_object, ptr %type, ptr %of_number
  ret ptr %class
}

; 1, 0, or -1 for a failure, as for the other tests.
define i32 @truth(i64 %tag, ptr %bits) noinline {
  %word = ptrtoint ptr %bits to i64
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %object, label %number
number:
  %is_float = icmp eq i64 %tag, 4
  %unsigned = shl i64 %word, 1
  %significant = select i1 %is_float, i64 %unsigned, i64 %word
  %is_true = icmp ne i64 %significant, 0
  %answer = zext i1 %is_true to i32
  ret i32 %answer
object:
  %is_yes = icmp eq ptr %bits, @_Py_TrueStruct
  %is_no = icmp eq ptr %bits, @_Py_FalseStruct
  %is_bool = or i1 %is_yes, %is_no
  br i1 %is_bool, label %bool, label %other
bool:
  %plain = zext i1 %is_yes to i32
  ret i32 %plain
other:
  %asked = tail call i32 @PyObject_IsTrue(ptr %bits)
  ret i32 %asked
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

; `quick` is 1, 2 or 3 for + - *, which are done here for two ints or two floats.
define %V @arithmetic(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, ptr %function, i64 %quick) noinline {
  %are_alike = icmp eq i64 %left_tag, %right_tag
  %kind = select i1 %are_alike, i64 %left_tag, i64 0
  %row = shl i64 %kind, 2
  %case = or i64 %row, %quick
  %a = bitcast i64 %left to double
  %b = bitcast i64 %right to double
  switch i64 %case, label %general [
    i64 9, label %add  i64 10, label %subtract  i64 11, label %multiply
    i64 17, label %add_floats  i64 18, label %subtract_floats  i64 19, label %multiply_floats ]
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
define double @real_remainder(double %left, double %right) {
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

; `operator` is CPython's number for it. Bit 0 of `accepted` stands for less, 1 for equal, 2 for more, 3 for NaN.
define i32 @compare(i64 %left_tag, i64 %left, i64 %right_tag, i64 %right, i64 %operator, i32 %accepted) {
  %are_alike = icmp eq i64 %left_tag, %right_tag
  %kind = select i1 %are_alike, i64 %left_tag, i64 0
  switch i64 %kind, label %objects [ i64 2, label %ints  i64 4, label %floats ]
ints:
  %int_less = icmp slt i64 %left, %right
  %int_equal = icmp eq i64 %left, %right
  br label %ordered
floats:
  %a = bitcast i64 %left to double
  %b = bitcast i64 %right to double
  %float_less = fcmp olt double %a, %b
  %float_equal = fcmp oeq double %a, %b
  %has_nan = fcmp uno double %a, %b
  br label %ordered
ordered:
  %less = phi i1 [ %int_less, %ints ], [ %float_less, %floats ], [ %text_less, %texts ]
  %equal = phi i1 [ %int_equal, %ints ], [ %float_equal, %floats ], [ %text_equal, %texts ]
  %unordered = phi i1 [ false, %ints ], [ %has_nan, %floats ], [ false, %texts ]
  %unequal = select i1 %unordered, i32 3, i32 2
  %not_less = select i1 %equal, i32 1, i32 %unequal
  %bit = select i1 %less, i32 0, i32 %not_less
  %shifted = lshr i32 %accepted, %bit
  %holds = and i32 %shifted, 1
  ret i32 %holds
objects:
  %first = inttoptr i64 %left to ptr
  %second = inttoptr i64 %right to ptr
  %first_is_text = call i1 @is(i64 %left_tag, ptr %first, ptr @PyUnicode_Type)
  %second_is_text = call i1 @is(i64 %right_tag, ptr %second, ptr @PyUnicode_Type)
  %are_texts = and i1 %first_is_text, %second_is_text
  br i1 %are_texts, label %texts, label %general
texts:
  %order = call i32 @order_of_texts(ptr %first, ptr %second)
  %text_less = icmp slt i32 %order, 0
  %text_equal = icmp eq i32 %order, 0
  br label %ordered
general:
  %made = call ptr @with_objects(i64 %left_tag, ptr %first, i64 %right_tag, ptr %second, ptr @PyObject_RichCompare, i64 %operator)
  %failed = icmp eq ptr %made, null
  br i1 %failed, label %fail, label %ask
ask:
  %answer = call i32 @PyObject_IsTrue(ptr %made)
  call void @drop(ptr %made)
  ret i32 %answer
fail:
  ret i32 -1
}

define i32 @contains(i64 %item_tag, ptr %item, i64 %tag, ptr %container) {
start:
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_dict = call i1 @is_dict(ptr %type)
  br i1 %is_dict, label %dict, label %other
dict:
  %bits = ptrtoint ptr %item to i64
  %entry = call ptr @numbered(ptr %container, i64 %item_tag, i64 %bits)
  %is_unknown = icmp eq ptr %entry, inttoptr (i64 1 to ptr)
  br i1 %is_unknown, label %boxing, label %known
known:
  %is_there = icmp ne ptr %entry, null
  %found = zext i1 %is_there to i32
  ret i32 %found
other:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %boxing, label %fail
boxing:
  %wanted = call ptr @box(i64 %item_tag, ptr %item)
  %failed = icmp eq ptr %wanted, null
  br i1 %failed, label %fail, label %ask
ask:
  %answer = call i32 @PySequence_Contains(ptr %container, ptr %wanted)
  call void @drop(ptr %wanted)
  ret i32 %answer
fail:
  ret i32 -1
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

; Where a dict keeps the value for a small whole number, which is its own hash. This probes as CPython does, without
; making an object of the key. Null means that there is no such key, and 1 that only CPython can tell.
define internal ptr @numbered(ptr %dict, i64 %tag, i64 %bits) noinline {
start:
  %real = bitcast i64 %bits to double
  %cut = call i64 @llvm.fptosi.sat.i64.f64(double %real)
  %again = sitofp i64 %cut to double
  %is_whole = fcmp oeq double %again, %real
  %is_float = icmp eq i64 %tag, 4
  %is_whole_float = and i1 %is_float, %is_whole
  %is_int = icmp eq i64 %tag, 2
  %hash = select i1 %is_int, i64 %bits, i64 %cut
  %is_number = or i1 %is_int, %is_whole_float
  %is_small = icmp ult i64 %hash, 1000000000
  %keys = call ptr @pointer(ptr %dict, i64 32)
  %sizes = call i64 @word(ptr %keys, i64 8)
  %log = and i64 %sizes, 255
  %upper = lshr i64 %sizes, 8
  %index_log = and i64 %upper, 255
  %kind = and i64 %sizes, 16711680
  %has_any_keys = icmp eq i64 %kind, 0
  %is_suitable = and i1 %is_number, %is_small
  %may_look = and i1 %is_suitable, %has_any_keys
  br i1 %may_look, label %prepare, label %unknown
prepare:
  %size = shl i64 1, %log
  %mask = sub i64 %size, 1
  %width_log = sub i64 %index_log, %log
  %width_bits = shl i64 8, %width_log
  %spare_bits = sub i64 64, %width_bits
  %index_size = shl i64 1, %index_log
  %indices = getelementptr i8, ptr %keys, i64 32
  %entries = getelementptr i8, ptr %indices, i64 %index_size
  br label %probe
probe:
  %unmasked = phi i64 [ %hash, %prepare ], [ %following, %advance ]
  %perturbation = phi i64 [ %hash, %prepare ], [ %lesser, %advance ]
  %slot = and i64 %unmasked, %mask
  %offset = shl i64 %slot, %width_log
  %index_place = getelementptr i8, ptr %indices, i64 %offset
  %wide = load i64, ptr %index_place, align 1   ; the entries follow, so this stays inside
  %high = shl i64 %wide, %spare_bits
  %index = ashr i64 %high, %spare_bits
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
  %as_real = sitofp i64 %hash to double
  %real_bits = bitcast double %as_real to i64
  %key_is_int = icmp eq i64 %its_tag, 2
  %wanted = select i1 %key_is_int, i64 %hash, i64 %real_bits
  %is_same = icmp eq i64 %its_bits, %wanted
  %key_is_number = icmp ult i64 %its_tag, 8
  %is_equal = and i1 %is_same, %key_is_number
  br i1 %is_equal, label %found, label %unknown
found:
  %place = getelementptr i8, ptr %entry, i64 16
  ret ptr %place
free:
  %was_never_used = icmp eq i64 %index, -1
  br i1 %was_never_used, label %absent, label %advance
advance:
  %lesser = lshr i64 %perturbation, 5
  %fivefold = mul i64 %slot, 5
  %moved = add i64 %fivefold, %lesser
  %following = add i64 %moved, 1
  br label %probe
absent:
  ret ptr null
unknown:
  ret ptr inttoptr (i64 1 to ptr)
}

define %V @item(i64 %tag, ptr %container, i64 %key_tag, i64 %key) noinline {
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_index = icmp eq i64 %key_tag, 2
  %is_list = icmp eq ptr %type, @PyList_Type
  %is_tuple = icmp eq ptr %type, @PyTuple_Type
  %is_sequence = or i1 %is_list, %is_tuple
  %is_plain = and i1 %is_sequence, %is_index
  br i1 %is_plain, label %sequence, label %not_sequence
sequence:
  %size = call i64 @word(ptr %container, i64 16)
  %position = call i64 @from_end(i64 %key, i64 %size)
  %is_inside = icmp ult i64 %position, %size
  br i1 %is_inside, label %inside, label %fail
inside:
  %own_items = getelementptr i8, ptr %container, i64 24
  %listed_items = load ptr, ptr %own_items
  %items = select i1 %is_list, ptr %listed_items, ptr %own_items
  %place = getelementptr ptr, ptr %items, i64 %position
  %found = load ptr, ptr %place
  %element = tail call %V @unbox(ptr %found, i64 9)
  ret %V %element
not_sequence:
  %is_dict = call i1 @is_dict(ptr %type)
  %is_number = icmp ult i64 %key_tag, 8
  %is_numbered = and i1 %is_dict, %is_number
  br i1 %is_numbered, label %dict, label %not_dict
dict:
  %entry = call ptr @numbered(ptr %container, i64 %key_tag, i64 %key)
  %is_there = icmp ugt ptr %entry, inttoptr (i64 1 to ptr)
  br i1 %is_there, label %there, label %general
there:
  %held = load ptr, ptr %entry
  %value = tail call %V @unbox(ptr %held, i64 9)
  ret %V %value
not_dict:
  %is_text = icmp eq ptr %type, @PyUnicode_Type
  %is_character = and i1 %is_text, %is_index
  br i1 %is_character, label %text, label %general
text:
  %length = call i64 @word(ptr %container, i64 16)
  %is_within = icmp ult i64 %key, %length
  br i1 %is_within, label %character, label %general
character:
  %code = call i32 @PyUnicode_ReadChar(ptr %container, i64 %key)
  %made = call ptr @PyUnicode_FromOrdinal(i32 %code)
  %as_text = tail call %V @adopt(ptr %made)
  ret %V %as_text
general:
  %key_object = inttoptr i64 %key to ptr
  %given = call ptr @with_objects(i64 %tag, ptr %container, i64 %key_tag, ptr %key_object, ptr @PyObject_GetItem, i64 0)
  %result = tail call %V @adopt(ptr %given)
  ret %V %result
fail:
  ret %V zeroinitializer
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

define i1 @set_item(i64 %tag, ptr %container, i64 %key_tag, i64 %key, i64 %value_tag, ptr %value) noinline {
  %is_list = call i1 @is(i64 %tag, ptr %container, ptr @PyList_Type)
  %is_index = icmp eq i64 %key_tag, 2
  %is_plain = and i1 %is_list, %is_index
  br i1 %is_plain, label %list, label %not_list
not_list:
  %type = call ptr @type_of(i64 %tag, ptr %container)
  %is_dict = call i1 @is_dict(ptr %type)
  %both_tags = or i64 %key_tag, %value_tag
  %are_numbers = icmp ult i64 %both_tags, 8
  %is_numbered = and i1 %is_dict, %are_numbers
  br i1 %is_numbered, label %dict, label %general
dict:
  %entry = call ptr @numbered(ptr %container, i64 %key_tag, i64 %key)
  %is_there = icmp ugt ptr %entry, inttoptr (i64 1 to ptr)
  br i1 %is_there, label %there, label %general
there:
  %is_replaced = tail call i1 @put(ptr %entry, i64 %value_tag, ptr %value)
  ret i1 %is_replaced
list:
  %size = call i64 @word(ptr %container, i64 16)
  %is_inside = icmp ult i64 %key, %size
  br i1 %is_inside, label %inside, label %general
inside:
  %items = call ptr @pointer(ptr %container, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %key
  %is_put = tail call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  ret i1 %is_put
general:
  %key_object = inttoptr i64 %key to ptr
  %is_stored = call i1 @store_with(i64 %tag, ptr %container, i64 %key_tag, ptr %key_object, i64 %value_tag, ptr %value, ptr @PyObject_SetItem)
  ret i1 %is_stored
}

; Where a dict keeps the value for a constant string, or null. `known` holds an equal string, by preference the
; dict's own, and `hint` the number of the entry at which it was last found.
define internal ptr @entry(i64 %tag, ptr %dict, ptr %known, ptr %hint) alwaysinline {
start:
  %type = call ptr @type_of(i64 %tag, ptr %dict)
  %is_dict = call i1 @is_dict(ptr %type)
  br i1 %is_dict, label %look, label %fail
look:
  %keys = call ptr @pointer(ptr %dict, i64 32)
  %kind_place = getelementptr i8, ptr %keys, i64 10
  %kind = load i8, ptr %kind_place
  %has_only_strings = icmp eq i8 %kind, 1
  br i1 %has_only_strings, label %guess, label %fail
guess:
  %log_place = getelementptr i8, ptr %keys, i64 9
  %log = load i8, ptr %log_place
  %wide_log = zext i8 %log to i64
  %index_size = shl i64 1, %wide_log
  %indices = getelementptr i8, ptr %keys, i64 32
  %entries = getelementptr i8, ptr %indices, i64 %index_size
  %count = call i64 @word(ptr %keys, i64 24)
  %key = load ptr, ptr %known
  %guessed = load i64, ptr %hint
  %is_inside = icmp ult i64 %guessed, %count
  br i1 %is_inside, label %try, label %search
try:
  %entry = getelementptr { ptr, ptr }, ptr %entries, i64 %guessed
  %its_key = load ptr, ptr %entry
  %is_right = icmp eq ptr %its_key, %key
  br i1 %is_right, label %found, label %search
found:
  %place = getelementptr ptr, ptr %entry, i64 1
  ret ptr %place
search:
  %sought = call ptr @seek_entry(ptr %dict, ptr %entries, i64 %count, ptr %known, ptr %hint)
  ret ptr %sought
fail:
  ret ptr null
}

define internal ptr @seek_entry(ptr %dict, ptr %entries, i64 %count, ptr %known, ptr %hint) noinline {
  %key = load ptr, ptr %known
  %value = call ptr @PyDict_GetItemWithError(ptr %dict, ptr %key)
  %is_there = icmp ne ptr %value, null
  %misses_place = getelementptr i64, ptr %hint, i64 1
  %work = load i64, ptr %misses_place
  %is_worthwhile = icmp ult i64 %work, 100000   ; a place whose dicts keep differing gives up
  %scans = and i1 %is_there, %is_worthwhile
  br i1 %scans, label %pay, label %fail
pay:
  %more_work = add i64 %work, %count
  store i64 %more_work, ptr %misses_place
  br label %scan
scan:
  %number = phi i64 [ 0, %pay ], [ %next, %advance ]
  %candidate = getelementptr { ptr, ptr }, ptr %entries, i64 %number
  %candidate_place = getelementptr ptr, ptr %candidate, i64 1
  %candidate_value = load ptr, ptr %candidate_place
  %has_value = icmp eq ptr %candidate_value, %value
  br i1 %has_value, label %confirm, label %advance
confirm:
  %candidate_key = load ptr, ptr %candidate
  %order = call i32 @PyUnicode_Compare(ptr %candidate_key, ptr %key)
  %is_equal = icmp eq i32 %order, 0
  br i1 %is_equal, label %remember, label %advance
advance:
  %next = add i64 %number, 1
  %has_more = icmp ult i64 %next, %count
  br i1 %has_more, label %scan, label %fail
remember:
  store i64 %number, ptr %hint
  call i1 @put(ptr %known, i64 8, ptr %candidate_key)
  ret ptr %candidate_place
fail:
  ret ptr null
}

; `container['name']`
define %V @field(i64 %tag, ptr %container, ptr %known, ptr %hint) {
  %place = call ptr @entry(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %is_found = icmp ne ptr %place, null
  br i1 %is_found, label %found, label %general
found:
  %object = load ptr, ptr %place
  %value = tail call %V @unbox(ptr %object, i64 9)
  ret %V %value
general:
  %key = load i64, ptr %known
  %result = tail call %V @item(i64 %tag, ptr %container, i64 8, i64 %key)
  ret %V %result
}

; Python words the error for a missing one.
define %V @global(i64 %tag, ptr %namespace, ptr %known, ptr %hint) {
  %place = call ptr @entry(i64 8, ptr %namespace, ptr %known, ptr %hint)
  %is_found = icmp ne ptr %place, null
  br i1 %is_found, label %found, label %general
found:
  %object = load ptr, ptr %place
  %value = call %V @unbox(ptr %object, i64 9)
  ret %V %value
general:
  %key = load ptr, ptr %known
  %looked_up = call ptr @PyDict_GetItemWithError(ptr %namespace, ptr %key)
  %result = call %V @unbox(ptr %looked_up, i64 9)
  ret %V %result
}

; Only a number is stored directly: anything else may have to tell the garbage collector about the dict.
define i1 @set_field(i64 %tag, ptr %container, ptr %known, ptr %hint, i64 %value_tag, ptr %value) {
  %is_number = icmp ult i64 %value_tag, 8
  br i1 %is_number, label %look, label %general
look:
  %place = call ptr @entry(i64 %tag, ptr %container, ptr %known, ptr %hint)
  %is_found = icmp ne ptr %place, null
  br i1 %is_found, label %found, label %general
found:
  %is_put = tail call i1 @put(ptr %place, i64 %value_tag, ptr %value)
  ret i1 %is_put
general:
  %key = load i64, ptr %known
  %is_stored = tail call i1 @set_item(i64 %tag, ptr %container, i64 8, i64 %key, i64 %value_tag, ptr %value)
  ret i1 %is_stored
}

; `dict.get(key, default)`, for a dict of a class that `is_dict` accepts.
define %V @get(ptr %dict, i64 %key_tag, ptr %key, i64 %default_tag, ptr %default) {
start:
  %is_object = icmp uge i64 %key_tag, 8
  br i1 %is_object, label %object, label %number
object:
  %by_object = call ptr @PyDict_GetItemWithError(ptr %dict, ptr %key)
  br label %looked
number:
  %key_bits = ptrtoint ptr %key to i64
  %entry = call ptr @numbered(ptr %dict, i64 %key_tag, i64 %key_bits)
  %address = ptrtoint ptr %entry to i64
  switch i64 %address, label %there [ i64 0, label %otherwise  i64 1, label %general ]
there:
  %by_number = load ptr, ptr %entry
  br label %looked
general:
  %by_any = call ptr @with_objects(i64 8, ptr %dict, i64 %key_tag, ptr %key, ptr @PyDict_GetItemWithError, i64 0)
  br label %looked
looked:
  %found = phi ptr [ %by_object, %object ], [ %by_number, %there ], [ %by_any, %general ]
  %is_found = icmp ne ptr %found, null
  br i1 %is_found, label %present, label %absent
present:
  %value = tail call %V @unbox(ptr %found, i64 9)
  ret %V %value
absent:
  %error = call ptr @PyErr_Occurred()
  %failed = icmp ne ptr %error, null
  br i1 %failed, label %fail, label %otherwise
otherwise:
  %lent = and i64 %default_tag, -2
  %tag = call i64 @own(i64 %lent, ptr %default)
  %bits = ptrtoint ptr %default to i64
  %result = call %V @pair(i64 %tag, i64 %bits)
  ret %V %result
fail:
  ret %V zeroinitializer
}

define i1 @has_get(i64 %tag, ptr %object) {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_dict = call i1 @is_dict(ptr %type)
  ret i1 %is_dict
}

define i1 @append(ptr %list, i64 %tag, ptr %value) {
  %boxed = call ptr @box(i64 %tag, ptr %value)
  %failed = icmp eq ptr %boxed, null
  br i1 %failed, label %fail, label %add
add:
  %status = call i32 @PyList_Append(ptr %list, ptr %boxed)
  call void @drop(ptr %boxed)
  %is_added = icmp eq i32 %status, 0
  ret i1 %is_added
fail:
  ret i1 false
}

define i64 @length(i64 %tag, ptr %object) {
  %type = call ptr @type_of(i64 %tag, ptr %object)
  %is_list = icmp eq ptr %type, @PyList_Type
  %is_text = icmp eq ptr %type, @PyUnicode_Type
  %is_plain = or i1 %is_list, %is_text
  br i1 %is_plain, label %plain, label %other
plain:
  %size = call i64 @word(ptr %object, i64 16)
  ret i64 %size
other:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %ask, label %fail
ask:
  %asked = tail call i64 @PyObject_Size(ptr %object)
  ret i64 %asked
fail:
  ret i64 -1
}

; `sequence[start:stop]`, where neither is negative.
define %V @part(i64 %tag, ptr %sequence, i64 %start, i64 %stop) {
  %is_text = call i1 @is(i64 %tag, ptr %sequence, ptr @PyUnicode_Type)
  %function = select i1 %is_text, ptr @PyUnicode_Substring, ptr @PySequence_GetSlice
  %made = call ptr %function(ptr %sequence, i64 %start, i64 %stop)
  %result = tail call %V @adopt(ptr %made)
  ret %V %result
}

; `del list[start:stop]`, likewise.
define i1 @cut(ptr %list, i64 %start, i64 %stop) {
  %status = call i32 @PyList_SetSlice(ptr %list, i64 %start, i64 %stop, ptr null)
  %is_done = icmp eq i32 %status, 0
  ret i1 %is_done
}

; `next(iterator, unbound)`
define %V @next(ptr %iterator) {
  %is_range = call i1 @is(i64 8, ptr %iterator, ptr @PyRangeIter_Type)
  br i1 %is_range, label %range, label %not_range
not_range:
  %is_listing = call i1 @is(i64 8, ptr %iterator, ptr @PyListIter_Type)
  br i1 %is_listing, label %listing, label %general
listing:
  %list = call ptr @pointer(ptr %iterator, i64 24)
  %has_list = icmp ne ptr %list, null
  br i1 %has_list, label %measure, label %general
measure:
  %position_place = getelementptr i8, ptr %iterator, i64 16
  %position = load i64, ptr %position_place
  %size = call i64 @word(ptr %list, i64 16)
  %is_inside = icmp ult i64 %position, %size
  br i1 %is_inside, label %inside, label %general
inside:
  %next_position = add i64 %position, 1
  store i64 %next_position, ptr %position_place
  %items = call ptr @pointer(ptr %list, i64 24)
  %place = getelementptr ptr, ptr %items, i64 %position
  %listed = load ptr, ptr %place
  %element = call %V @unbox(ptr %listed, i64 9)
  ret %V %element
range:
  $advance_range
counted:
  %number = call %V @pair(i64 2, i64 %value)
  ret %V %number
general:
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
start:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %look, label %fail
look:
  %type = call ptr @pointer(ptr %object, i64 8)
  %version_place = getelementptr i8, ptr %type, i64 384
  %short_version = load i32, ptr %version_place
  %version = zext i32 %short_version to i64
  %name_address = ptrtoint ptr %name to i64
  %name_hash = lshr i64 %name_address, 4
  %spread = mul i64 %version, 157
  %hash = add i64 %name_hash, %spread
  %row_number = and i64 %hash, 4095
  %row = getelementptr [3 x i64], ptr @attributes, i64 %row_number
  %row_version = call i64 @word(ptr %row, i64 0)
  %row_name = call ptr @pointer(ptr %row, i64 8)
  %same_version = icmp eq i64 %row_version, %version
  %same_name = icmp eq ptr %row_name, %name
  %is_known = and i1 %same_version, %same_name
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

define internal i64 @learn(ptr %object, ptr %name, ptr %row, i64 %version) noinline {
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

define %V @attribute(i64 %tag, ptr %object, ptr %name) noinline {
  %where = call i64 @whereabouts(i64 %tag, ptr %object, ptr %name)
  %place = call ptr @attribute_place(ptr %object, i64 %where, i1 false)
  %address = ptrtoint ptr %place to i64
  switch i64 %address, label %direct [ i64 0, label %general  i64 1, label %fail ]
direct:
  %found = load ptr, ptr %place
  %is_set = icmp ne ptr %found, null
  br i1 %is_set, label %present, label %general
present:
  %value = tail call %V @unbox(ptr %found, i64 9)
  ret %V %value
general:
  %made = call ptr @with_objects(i64 %tag, ptr %object, i64 8, ptr %name, ptr @PyObject_GetAttr, i64 0)
  %result = tail call %V @adopt(ptr %made)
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
  %rest = phi i64 [ %bits, %each ], [ %higher, %digit ]
  %spelled = phi i64 [ 1, %each ], [ %longer, %digit ]
  %higher = udiv i64 %rest, 10
  %tens = mul i64 %higher, 10
  %unit = sub i64 %rest, %tens
  %code = add i64 %unit, 48
  %character = trunc i64 %code to i8
  %position = sub i64 24, %spelled
  %first_digit = getelementptr i8, ptr %digits, i64 %position
  store i8 %character, ptr %first_digit
  %longer = add i64 %spelled, 1
  %has_digits = icmp ne i64 %higher, 0
  br i1 %has_digits, label %digit, label %measure
not_numeral:
  %is_text = call i1 @is(i64 %tag, ptr %object, ptr @PyUnicode_Type)
  br i1 %is_text, label %piece, label %general
piece:
  %state = call i64 @word(ptr %object, i64 32)
  %flags = and i64 %state, 96
  %is_ascii = icmp eq i64 %flags, 96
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
  call ptr @memcpy(ptr %end, ptr %source, i64 %size)
  %next = add i64 %number, 1
  br label %test
whole:
  %made = call ptr @PyUnicode_New(i64 %used, i32 127)
  %is_made = icmp ne ptr %made, null
  br i1 %is_made, label %fill, label %fail
fill:
  %inside = getelementptr i8, ptr %made, i64 $ascii_letters
  call ptr @memcpy(ptr %inside, ptr %letters, i64 %used)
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

define %V @call(i64 %tag, ptr %callee, ptr %values, i64 %count) noinline {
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
