; Reads and writes the attributes that an instance keeps itself.

; What the table says of an attribute: up to 65535, the offset of a slot; above that, the address of a method; from -1
; downwards, its number among the instance's values; 0 if only CPython knows; 1 if an exception came in between.
define internal i64 @whereabouts(i64 %tag, ptr %object, ptr %name) alwaysinline {
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %look, label %fail
look:
  %version = call i64 @version_of_class(ptr %object)
  %row = call ptr @attribute_row(i64 %version, ptr %name)
  %is_known = call i1 @row_is_for(ptr %row, i64 %version, ptr %name)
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

define internal i64 @version_of_class(ptr %object) alwaysinline {
  %type = call ptr @pointer(ptr %object, i64 8)
  %place = getelementptr i8, ptr %type, i64 384
  %short = load i32, ptr %place
  %version = zext i32 %short to i64
  ret i64 %version
}

define internal ptr @attribute_row(i64 %version, ptr %name) alwaysinline {
  %name_address = ptrtoint ptr %name to i64
  %name_hash = lshr i64 %name_address, 4
  %spread = mul i64 %version, 157
  %hash = add i64 %name_hash, %spread
  %number = and i64 %hash, 4095
  %row = getelementptr [3 x i64], ptr @attributes, i64 %number
  ret ptr %row
}

define internal i1 @row_is_for(ptr %row, i64 %version, ptr %name) alwaysinline {
  %row_version = call i64 @word(ptr %row, i64 0)
  %row_name = call ptr @pointer(ptr %row, i64 8)
  %same_version = icmp eq i64 %row_version, %version
  %same_name = icmp eq ptr %row_name, %name
  %is_known = and i1 %same_version, %same_name
  ret i1 %is_known
}

define i64 @learn(ptr %object, ptr %name, ptr %row, i64 %version) noinline {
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

; `hint` has the version of the class that was last met here, and the attribute's whereabouts in that.
define %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint) alwaysinline {
start:
  %is_object = icmp uge i64 %tag, 8
  br i1 %is_object, label %look, label %fail
look:
  %version = call i64 @version_of_class(ptr %object)
  %hinted_version = load i64, ptr %hint
  %where_place = getelementptr i8, ptr %hint, i64 8
  %is_alike = icmp eq i64 %version, %hinted_version
  br i1 %is_alike, label %read, label %consult
consult:
  %row = call ptr @attribute_row(i64 %version, ptr %name)
  %is_known = call i1 @row_is_for(ptr %row, i64 %version, ptr %name)
  br i1 %is_known, label %remember, label %fail
remember:
  %listed = call i64 @word(ptr %row, i64 16)
  store i64 %version, ptr %hint
  store i64 %listed, ptr %where_place
  br label %read
read:
  %where = load i64, ptr %where_place
  %place = call ptr @attribute_place(ptr %object, i64 %where, i1 false)
  %value = tail call %V @lent_from(ptr %place)
  ret %V %value
fail:
  ret %V zeroinitializer
}

define %V @attribute(i64 %tag, ptr %object, ptr %name, ptr %hint) noinline {
start:
  %peeked = call %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint)
  %missed = call i1 @has_failed(%V %peeked)
  br i1 %missed, label %further, label %simple
simple:
  %kept = call %V @kept(%V %peeked)
  ret %V %kept
further:
  %where = call i64 @whereabouts(i64 %tag, ptr %object, ptr %name)
  %was_stopped = icmp eq i64 %where, 1
  br i1 %was_stopped, label %fail, label %retry
retry:
  %lent = call %V @peek_attribute(i64 %tag, ptr %object, ptr %name, ptr %hint)
  %missed_again = call i1 @has_failed(%V %lent)
  br i1 %missed_again, label %general, label %learnt
learnt:
  %value = call %V @kept(%V %lent)
  ret %V %value
general:
  %made = call ptr @with_objects(i64 %tag, ptr %object, i64 8, ptr %name, ptr @PyObject_GetAttr, i64 0)
  %result = tail call %V @fetched(ptr %made)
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
