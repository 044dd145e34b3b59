// Package browsertest tests the page of a schedule in Chromium, with a real pointer and real keys.
// It is a module of its own, so that users of cinch never download the library that drives the browser.
//
// Run it with "make test-browser". The variable CHROMIUM names the browser, if that is not chromium on the PATH.
// SCREENSHOTS names a directory in which to leave pictures of the pages, and their prints.
package browsertest
