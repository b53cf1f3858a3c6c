;; Loops over text, sixteen characters at a time. kernels.ts lays the memory out. A loop may read and write up to
;; 64 bytes past its data.
(module
  (memory (export "memory") 5 5)

  ;; Turns UTF-16 into its shadow: ASCII stays, and any other unit becomes 0xff.
  (func (export "narrow") (param $from i32) (param $end i32) (param $to i32)
    (local $bytes v128)
    (loop $units
      ;; Narrowing takes a unit as signed, hence the minimum.
      (local.set $bytes (i8x16.narrow_i16x8_u
        (i16x8.min_u (v128.load (local.get $from)) (i16x8.splat (i32.const 0xff)))
        (i16x8.min_u (v128.load offset=16 (local.get $from)) (i16x8.splat (i32.const 0xff)))))
      (v128.store (local.get $to) (v128.or (local.get $bytes) (i8x16.lt_s (local.get $bytes) (v128.const i64x2 0 0))))
      (local.set $to (i32.add (local.get $to) (i32.const 16)))
      (br_if $units (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 32))) (local.get $end)))))

  ;; Turns well-formed UTF-8 into UTF-16, and gives the end of that, or else -1. It writes over the four bytes at `$end`.
  (func (export "widen") (param $from i32) (param $end i32) (param $to i32) (result i32)
    (local $bytes v128) (local $mask i32) (local $word i32) (local $point i32)
    ;; No character goes on into these.
    (i32.store (local.get $end) (i32.const 0))
    (loop $ascii
      (local.set $bytes (v128.load (local.get $from)))
      (v128.store (local.get $to) (i16x8.extend_low_i8x16_u (local.get $bytes)))
      (v128.store offset=16 (local.get $to) (i16x8.extend_high_i8x16_u (local.get $bytes)))
      (local.set $mask (i8x16.bitmask (local.get $bytes)))
      (if (i32.eqz (local.get $mask))
        (then
          (local.set $from (i32.add (local.get $from) (i32.const 16)))
          (local.set $to (i32.add (local.get $to) (i32.const 32)))
          (br_if $ascii (i32.lt_u (local.get $from) (local.get $end))))
        (else
          (local.set $from (i32.add (local.get $from) (i32.ctz (local.get $mask))))
          (local.set $to (i32.add (local.get $to) (i32.shl (i32.ctz (local.get $mask)) (i32.const 1))))
          (if (i32.lt_u (local.get $from) (local.get $end))
            (then
              (loop $character
                (local.set $word (i32.load (local.get $from)))
                (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0c0f0)) (i32.const 0x8080e0))
                  (then
                    (local.set $point (i32.or
                      (i32.shl (i32.and (local.get $word) (i32.const 0x0f)) (i32.const 12))
                      (i32.or
                        (i32.shr_u (i32.and (local.get $word) (i32.const 0x3f00)) (i32.const 2))
                        (i32.shr_u (i32.and (local.get $word) (i32.const 0x3f0000)) (i32.const 16)))))
                    (if (i32.lt_u (local.get $point) (i32.const 0x800)) (then (return (i32.const -1))))
                    (if (i32.eq (i32.and (local.get $point) (i32.const 0xf800)) (i32.const 0xd800))
                      (then (return (i32.const -1))))
                    (i32.store16 (local.get $to) (local.get $point))
                    (local.set $from (i32.add (local.get $from) (i32.const 3)))
                    (local.set $to (i32.add (local.get $to) (i32.const 2)))
                    (br $character)))
                (br_if $ascii (i32.eqz (i32.and (local.get $word) (i32.const 0x80))))
                (if (i32.eq (i32.and (local.get $word) (i32.const 0xc0e0)) (i32.const 0x80c0))
                  (then
                    (if (i32.eqz (i32.and (local.get $word) (i32.const 0x1e))) (then (return (i32.const -1))))
                    (i32.store16 (local.get $to) (i32.or
                      (i32.shl (i32.and (local.get $word) (i32.const 0x1f)) (i32.const 6))
                      (i32.shr_u (i32.and (local.get $word) (i32.const 0x3f00)) (i32.const 8))))
                    (local.set $from (i32.add (local.get $from) (i32.const 2)))
                    (local.set $to (i32.add (local.get $to) (i32.const 2)))
                    (br $character)))
                (if (i32.ne (i32.and (local.get $word) (i32.const 0xc0c0c0f8)) (i32.const 0x808080f0))
                  (then (return (i32.const -1))))
                (local.set $point (i32.sub
                  (i32.or
                    (i32.or
                      (i32.shl (i32.and (local.get $word) (i32.const 7)) (i32.const 18))
                      (i32.shl (i32.and (local.get $word) (i32.const 0x3f00)) (i32.const 4)))
                    (i32.or
                      (i32.shr_u (i32.and (local.get $word) (i32.const 0x3f0000)) (i32.const 10))
                      (i32.shr_u (i32.and (local.get $word) (i32.const 0x3f000000)) (i32.const 24))))
                  (i32.const 0x10000)))
                (if (i32.ge_u (local.get $point) (i32.const 0x100000)) (then (return (i32.const -1))))
                (i32.store (local.get $to) (i32.or (i32.const 0xdc00d800) (i32.or
                  (i32.shr_u (local.get $point) (i32.const 10))
                  (i32.shl (i32.and (local.get $point) (i32.const 0x3ff)) (i32.const 16)))))
                (local.set $from (i32.add (local.get $from) (i32.const 4)))
                (local.set $to (i32.add (local.get $to) (i32.const 4)))
                (br $character)))))))
    ;; The last step may have gone past the end, by one unit for each byte.
    (i32.sub (local.get $to) (i32.shl (i32.sub (local.get $from) (local.get $end)) (i32.const 1)))))
