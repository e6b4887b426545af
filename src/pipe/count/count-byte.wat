;; Counts one byte value in memory, 64 bytes a step. Compiled by scripts/build.mjs.
(module
  (import "host" "memory" (memory 1))
  (func (export "count") (param $at i32) (param $end i32) (param $byte i32) (result i32)
    (local $wanted v128) (local $found i32)
    (local.set $wanted (i8x16.splat (local.get $byte)))
    (block $short
      (loop $wide
        (br_if $short (i32.gt_u (i32.add (local.get $at) (i32.const 64)) (local.get $end)))
        (local.set $found (i32.add (local.get $found) (i32.add
          (i32.popcnt (i32.or
            (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (local.get $wanted)))
            (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $at)) (local.get $wanted))) (i32.const 16))))
          (i32.popcnt (i32.or
            (i8x16.bitmask (i8x16.eq (v128.load offset=32 (local.get $at)) (local.get $wanted)))
            (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=48 (local.get $at)) (local.get $wanted))) (i32.const 16)))))))
        (local.set $at (i32.add (local.get $at) (i32.const 64)))
        (br $wide)))
    (block $done
      (loop $narrow
        (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
        (local.set $found (i32.add (local.get $found) (i32.eq (i32.load8_u (local.get $at)) (local.get $byte))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $narrow)))
    (local.get $found)))
