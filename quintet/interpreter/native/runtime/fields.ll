; Constant keys, of records and of the program's globals.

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
