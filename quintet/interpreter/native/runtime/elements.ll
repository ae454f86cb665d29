; The items of lists, tuples, strings and dicts.

define internal i64 @from_end(i64 %index, i64 %size) alwaysinline {
  %is_negative = icmp slt i64 %index, 0
  %added = select i1 %is_negative, i64 %size, i64 0
  %position = add i64 %index, %added
  ret i64 %position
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
