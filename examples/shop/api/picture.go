package api

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
)

// colour is 0xRRGGBB.
type colour uint32

const (
	white colour = 0xFFFFFF
	black colour = 0x000000
)

// towards returns the colour that lies a share of the way to another.
func (c colour) towards(other colour, share float64) (mixed colour) {
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(c>>shift&0xFF), float64(other>>shift&0xFF)
		mixed |= colour(math.Round(from+(to-from)*share)) << shift
	}
	return mixed
}

// drawCup returns a PNG of a steaming cup of tea on its saucer.
func drawCup(cup, brew colour) []byte {
	canvas := image.NewRGBA(image.Rect(0, 0, 320, 240))
	for y := range canvas.Rect.Dy() {
		for x := range canvas.Rect.Dx() {
			c := cupAt(float64(x), float64(y), cup, brew)
			canvas.SetRGBA(x, y, color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xFF})
		}
	}
	var file bytes.Buffer
	_ = png.Encode(&file, canvas) // writing to memory cannot fail
	return file.Bytes()
}

// cupAt paints one pixel, from back to front. A shape is the distance to its edge, negative inside, which keeps edges smooth.
func cupAt(x, y float64, cup, brew colour) colour {
	pixel := cup.towards(white, 0.82)
	paint := func(distance float64, c colour) {
		if distance < 0.5 {
			pixel = pixel.towards(c, min(0.5-distance, 1))
		}
	}
	ellipse := func(cx, cy, rx, ry float64) float64 {
		u, v := (x-cx)/rx, (y-cy)/ry
		reach := math.Sqrt(u*u+v*v) + 1e-9
		return (reach - 1) * reach / (math.Sqrt(u*u/(rx*rx)+v*v/(ry*ry)) + 1e-12)
	}
	paint(ellipse(156, 198, 104, 17), cup.towards(white, 0.66))            // shadow
	paint(ellipse(156, 190, 98, 18), white)                                // saucer
	paint(ellipse(156, 188, 48, 8), cup.towards(white, 0.78))              // its well
	paint(math.Abs(ellipse(226, 136, 23, 21))-5, cup.towards(black, 0.15)) // handle
	paint(max(ellipse(156, 108, 72, 84), 108-y), cup)                      // bowl
	paint(ellipse(156, 108, 72, 16), white)                                // rim
	paint(ellipse(156, 109, 64, 11.5), brew)
	if y < 90 {
		for _, wisp := range []float64{130, 156, 182} {
			width := 3.5 * math.Sin((y-26)/58*math.Pi)
			if y > 26 && y < 84 {
				paint(math.Abs(x-wisp-6*math.Sin(y/9))-width, white)
			}
		}
	}
	return pixel
}
