; Values and their references.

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
  %is_shared = icmp ult i64 %word, 257
  br i1 %is_shared, label %shared, label %new_int
shared:
  %place = getelementptr ptr, ptr @small_ints, i64 %word
  %small = load ptr, ptr %place
  call void @incref(ptr %small)
  ret ptr %small
new_int:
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
start:
  switch i64 %tag, label %object [ i64 2, label %int  i64 4, label %other ]
int:
  %word = ptrtoint ptr %bits to i64
  %is_shared = icmp ult i64 %word, 257
  br i1 %is_shared, label %shared, label %other
shared:
  %listed = getelementptr ptr, ptr @small_ints, i64 %word
  %small = load ptr, ptr %listed
  br label %object
object:
  %new = phi ptr [ %bits, %start ], [ %small, %shared ]
  %old = load ptr, ptr %place
  call void @incref(ptr %new)
  store ptr %new, ptr %place
  call void @drop(ptr %old)
  ret i1 true
other:
  %is_put = tail call i1 @put_number(ptr %place, i64 %tag, ptr %bits)
  ret i1 %is_put
}

define i1 @put_number(ptr %place, i64 %tag, ptr %bits) noinline {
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
