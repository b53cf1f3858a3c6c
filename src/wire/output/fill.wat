;; The loop of writing, apart from convert.wat so that a bundle that only reads lacks it. What that file says holds here.
(module
  (import "kernels" "memory" (memory 5 5))

  ;; Copies JSON whose strings are empty, and fills each with its text: escaped, and as UTF-8. Gives the end of the copy.
  ;;
  ;; A note is two integers: where its string's opening quote is, if `$json` counts as `$origin`, and where its text ends
  ;; among the UTF-16 units at `$texts`. The second is replaced by the size of the copy up to the end of that text.
  ;; `$escapes` has eight bytes for each ASCII character: what is written for it and, in the last, how long that is.
  (func (export "fill")
    (param $note i32) (param $notesEnd i32) (param $origin i32) (param $json i32) (param $texts i32)
    (param $target i32) (param $escapes i32) (param $isHtml i32) (result i32)
    (local $from i32) (local $to i32) (local $gap i32) (local $textEnd i32) (local $left i32) (local $run i32)
    (local $units i32) (local $unit i32) (local $low i32) (local $escape i64) (local $bytes v128) (local $angle v128) (local $ampersand v128)
    (local $space v128) (local $quote v128) (local $backslash v128) (local $two v128)
    (local.set $space (i8x16.splat (i32.const 0x20)))
    (local.set $quote (i8x16.splat (i32.const 0x22)))
    (local.set $backslash (i8x16.splat (i32.const 0x5c)))
    (local.set $two (i8x16.splat (i32.const 2)))
    ;; Without HTML escaping, these two find only what is found anyway.
    (local.set $angle (i8x16.splat (select (i32.const 0x3e) (i32.const 0) (local.get $isHtml))))
    (local.set $ampersand (i8x16.splat (select (i32.const 0x26) (i32.const 0) (local.get $isHtml))))
    (local.set $from (local.get $json))
    (local.set $to (local.get $target))
    (local.set $units (local.get $texts))
    (local.set $json (i32.add (i32.sub (local.get $json) (local.get $origin)) (i32.const 1)))
    (loop $notes
      (local.set $gap (i32.add (local.get $json) (i32.load (local.get $note))))
      (loop $copy
        (v128.store (local.get $to) (v128.load (local.get $from)))
        (v128.store offset=16 (local.get $to) (v128.load offset=16 (local.get $from)))
        (local.set $to (i32.add (local.get $to) (i32.const 32)))
        (local.set $from (i32.add (local.get $from) (i32.const 32)))
        (br_if $copy (i32.lt_u (local.get $from) (local.get $gap))))
      (local.set $to (i32.sub (local.get $to) (i32.sub (local.get $from) (local.get $gap))))
      (local.set $from (local.get $gap))
      (local.set $textEnd (i32.add (local.get $texts) (i32.shl (i32.load offset=4 (local.get $note)) (i32.const 1))))
      (block $written
        (loop $text
          ;; Narrowing turns each unit above 0xff into 0xff or 0, and both count as below a space.
          (local.set $bytes (i8x16.narrow_i16x8_u (v128.load (local.get $units)) (v128.load offset=16 (local.get $units))))
          (v128.store (local.get $to) (local.get $bytes))
          (local.set $run (i32.ctz (i32.or (i32.const 0x10000) (i8x16.bitmask (v128.or
            (v128.or
              (i8x16.lt_s (local.get $bytes) (local.get $space))
              (v128.or
                (i8x16.eq (local.get $bytes) (local.get $quote))
                (i8x16.eq (local.get $bytes) (local.get $backslash))))
            (v128.or
              (i8x16.eq (v128.or (local.get $bytes) (local.get $two)) (local.get $angle))
              (i8x16.eq (local.get $bytes) (local.get $ampersand))))))))
          (local.set $left (i32.shr_u (i32.sub (local.get $textEnd) (local.get $units)) (i32.const 1)))
          (if (i32.ge_u (local.get $run) (local.get $left))
            (then
              (local.set $to (i32.add (local.get $to) (local.get $left)))
              (br $written)))
          ;; With a constant step, the next load need not wait for the count.
          (if (i32.eq (local.get $run) (i32.const 16))
            (then
              (local.set $to (i32.add (local.get $to) (i32.const 16)))
              (local.set $units (i32.add (local.get $units) (i32.const 32)))
              (br $text)))
          (local.set $to (i32.add (local.get $to) (local.get $run)))
          (local.set $units (i32.add (local.get $units) (i32.shl (local.get $run) (i32.const 1))))
          (local.set $unit (i32.load16_u (local.get $units)))
          (loop $character
            (local.set $units (i32.add (local.get $units) (i32.const 2)))
            (block $stored
              (if (i32.lt_u (local.get $unit) (i32.const 0x80))
                (then
                  (local.set $escape (i64.load (i32.add (local.get $escapes) (i32.shl (local.get $unit) (i32.const 3)))))
                  (i64.store (local.get $to) (local.get $escape))
                  (local.set $to (i32.add (local.get $to) (i32.wrap_i64 (i64.shr_u (local.get $escape) (i64.const 56)))))
                  (br $stored)))
              (if (i32.lt_u (local.get $unit) (i32.const 0x800))
                (then
                  (i32.store16 (local.get $to) (i32.or (i32.const 0x80c0) (i32.or
                    (i32.shr_u (local.get $unit) (i32.const 6))
                    (i32.shl (i32.and (local.get $unit) (i32.const 0x3f)) (i32.const 8)))))
                  (local.set $to (i32.add (local.get $to) (i32.const 2)))
                  (br $stored)))
              (if (i32.ne (i32.and (local.get $unit) (i32.const 0xf800)) (i32.const 0xd800))
                (then
                  ;; U+2028 and U+2029 are escaped for HTML.
                  (if (i32.eq (i32.or (local.get $unit) (i32.const 1)) (i32.const 0x2029))
                    (then (if (local.get $isHtml) (then (return (i32.const -1))))))
                  (i32.store (local.get $to) (i32.or
                    (i32.or (i32.const 0x8080e0) (i32.shr_u (local.get $unit) (i32.const 12)))
                    (i32.or
                      (i32.shl (i32.and (local.get $unit) (i32.const 0xfc0)) (i32.const 2))
                      (i32.shl (i32.and (local.get $unit) (i32.const 0x3f)) (i32.const 16)))))
                  (local.set $to (i32.add (local.get $to) (i32.const 3)))
                  (br $stored)))
              ;; A surrogate is alone unless its partner follows within the same string.
              (local.set $low (i32.sub (i32.load16_u (local.get $units)) (i32.const 0xdc00)))
              (if (i32.or (i32.ge_u (local.get $units) (local.get $textEnd))
                    (i32.or (i32.ge_u (local.get $unit) (i32.const 0xdc00)) (i32.ge_u (local.get $low) (i32.const 0x400))))
                (then (return (i32.const -1))))
              (local.set $unit (i32.or (i32.shl (i32.sub (local.get $unit) (i32.const 0xd7c0)) (i32.const 10)) (local.get $low)))
              (i32.store (local.get $to) (i32.or
                (i32.or
                  (i32.or (i32.const 0x808080f0) (i32.shr_u (local.get $unit) (i32.const 18)))
                  (i32.shr_u (i32.and (local.get $unit) (i32.const 0x3f000)) (i32.const 4)))
                (i32.or
                  (i32.shl (i32.and (local.get $unit) (i32.const 0xfc0)) (i32.const 10))
                  (i32.shl (i32.and (local.get $unit) (i32.const 0x3f)) (i32.const 24)))))
              (local.set $to (i32.add (local.get $to) (i32.const 4)))
              (local.set $units (i32.add (local.get $units) (i32.const 2))))
            (br_if $written (i32.ge_u (local.get $units) (local.get $textEnd)))
            (local.set $unit (i32.load16_u (local.get $units)))
            (br_if $character (i32.ge_u (local.get $unit) (i32.const 0x80))))
          (br $text)))
      (local.set $units (local.get $textEnd))
      (i32.store offset=4 (local.get $note) (i32.sub (local.get $to) (local.get $target)))
      (local.set $note (i32.add (local.get $note) (i32.const 8)))
      (br_if $notes (i32.lt_u (local.get $note) (local.get $notesEnd))))
    (local.get $to)))
