; Arithmetic, truth and comparison, where the kinds of the operands are not known beforehand.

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
