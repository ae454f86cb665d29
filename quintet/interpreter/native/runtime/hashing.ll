; Finds a key in a dict's own table.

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
