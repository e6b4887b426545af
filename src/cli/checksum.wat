;; The checksum that bin/tqdm.js checks V8's compiled form with. Compiled by scripts/build.mjs.
(module
  ;; 1 MiB, which is over twice the size of the compiled form.
  (memory (export "memory") 16)
  (func (export "checksum") (param $at i32) (param $end i32) (result i32)
    (local $sum i32)
    (local.set $sum (local.get $end))
    (loop $words
      (local.set $sum (i32.add (i32.mul (local.get $sum) (i32.const 31)) (i32.load (local.get $at))))
      (local.set $at (i32.add (local.get $at) (i32.const 4)))
      (br_if $words (i32.lt_u (local.get $at) (local.get $end))))
    (local.get $sum)))
