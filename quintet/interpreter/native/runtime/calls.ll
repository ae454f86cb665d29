; Calls, which go straight to a function's machine code if it has any.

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
  %is_bound = icmp eq ptr %type, @PyMethod_Type
  br i1 %is_bound, label %bound, label %unbound
bound:
  %given = call %V @call_bound(ptr %callee, ptr %values, i64 %count)
  ret %V %given
unbound:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %general, label %fail
general:
  %result = call %V @call_python(ptr %callee, ptr null, ptr %values, i64 %count)
  ret %V %result
fail:
  ret %V zeroinitializer
}

; The method's function gets the receiver before the other values.
define %V @call_bound(ptr %method, ptr %values, i64 %count) noinline {
start:
  %more = add i64 %count, 1
  %all = alloca %V, i64 %more
  %receiver = call ptr @pointer(ptr %method, i64 24)
  %first = call %V @unbox(ptr %receiver, i64 8)
  store %V %first, ptr %all
  br label %test
test:
  %number = phi i64 [ 0, %start ], [ %next, %each ]
  %has_more = icmp ult i64 %number, %count
  br i1 %has_more, label %each, label %call
each:
  %next = add i64 %number, 1
  %source = getelementptr %V, ptr %values, i64 %number
  %target = getelementptr %V, ptr %all, i64 %next
  %value = load %V, ptr %source
  store %V %value, ptr %target
  br label %test
call:
  %function = call ptr @pointer(ptr %method, i64 16)
  %result = call %V @call(i64 8, ptr %function, ptr %all, i64 %more)
  ret %V %result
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

; A new function, whose closure has the cells among `values`.
define ptr @closure(ptr %code, ptr %namespace, ptr %values, i64 %count) {
start:
  %function = call ptr @PyFunction_New(ptr %code, ptr %namespace)
  %is_made = icmp ne ptr %function, null
  %has_cells = icmp ne i64 %count, 0
  %needs_cells = and i1 %is_made, %has_cells
  br i1 %needs_cells, label %gather, label %done
gather:
  %cells = call ptr @sequence(ptr %values, i64 %count, i1 false)
  %are_gathered = icmp ne ptr %cells, null
  br i1 %are_gathered, label %close, label %fail
close:
  call i32 @PyFunction_SetClosure(ptr %function, ptr %cells)
  call void @drop(ptr %cells)
  br label %done
done:
  ret ptr %function
fail:
  call void @drop(ptr %function)
  ret ptr null
}
