package schedule

import (
	"errors"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/cinch-solver/cinch/linear/schedule/internal/calendar"
	"github.com/cinch-solver/cinch/linear/schedule/internal/read"
)

// fill gives each number and text below v a value of its own, and each list and map one item.
func fill(v reflect.Value, next *int64) {
	*next++
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		item := reflect.New(v.Type().Elem()).Elem()
		fill(item, next)
		v.SetMapIndex(reflect.ValueOf("key"), item)
	case reflect.String:
		v.SetString(string(rune('A' + *next)))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Pointer:
		v.Set(reflect.ValueOf(new(calendar.Calendar)))
	case reflect.Interface:
		v.Set(reflect.ValueOf(errors.New("a warning")))
	case reflect.Uint8:
		v.SetUint(1)
	default:
		v.SetInt(*next)
	}
}

// assertCopied compares each field below from with its namesake below to.
func assertCopied(t *testing.T, from, to reflect.Value, path string) {
	t.Helper()
	if !assert.False(t, !to.IsValid() || to.IsZero(), "%s is not copied", path) {
		return
	}
	switch m, isMoment := reflect.TypeAssert[read.Moment](from); {
	case isMoment:
		assert.Equal(t, At(Time(m.Time)), to.Interface(), path)
	case from.Kind() == reflect.Struct:
		for i := range from.NumField() {
			name := from.Type().Field(i).Name
			assertCopied(t, from.Field(i), to.FieldByName(name), path+"."+name)
		}
	case from.Kind() == reflect.Slice:
		assertCopied(t, from.Index(0), to.Index(0), path)
	case from.Kind() == reflect.Map:
		assertCopied(t, from.MapIndex(reflect.ValueOf("key")), to.MapIndex(reflect.ValueOf("key")), path)
	case from.Kind() != reflect.Pointer:
		assert.EqualValues(t, from.Interface(), to.Interface(), path)
	}
}

func TestEveryFieldThatIsReadArrives(t *testing.T) {
	var (
		file read.Project
		row  read.Placement
	)
	fill(reflect.ValueOf(&file).Elem(), new(int64))
	fill(reflect.ValueOf(&row).Elem(), new(int64))
	assertCopied(t, reflect.ValueOf(file), reflect.ValueOf(*projectFrom(&file)), "Project")
	assertCopied(t, reflect.ValueOf(row), reflect.ValueOf(placementFrom(row)), "Placement")
}
