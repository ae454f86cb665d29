; New strings.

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

; ASCII text in which the 26 letters from `first` on have changed their case.
define ptr @recased(ptr %text, i64 %first) {
start:
  %size = call i64 @word(ptr %text, i64 16)
  %from = getelementptr i8, ptr %text, i64 $ascii_letters
  %first_code = trunc i64 %first to i8
  %made = call ptr @PyUnicode_New(i64 %size, i32 127)
  %to = getelementptr i8, ptr %made, i64 $ascii_letters
  %is_made = icmp ne ptr %made, null
  br i1 %is_made, label %test, label %done
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %size
  br i1 %has_more, label %each, label %done
each:
  %source = getelementptr i8, ptr %from, i64 %number
  %target = getelementptr i8, ptr %to, i64 %number
  %code = load i8, ptr %source
  %rank = sub i8 %code, %first_code
  %changes = icmp ult i8 %rank, 26
  %case_bit = select i1 %changes, i8 32, i8 0
  %changed = xor i8 %code, %case_bit
  store i8 %changed, ptr %target
  %next = add i64 %number, 1
  br label %test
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
