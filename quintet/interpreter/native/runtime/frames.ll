; Between Python's frames and machine code.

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
