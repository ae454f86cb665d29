; New objects, lists, tuples and dicts.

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
