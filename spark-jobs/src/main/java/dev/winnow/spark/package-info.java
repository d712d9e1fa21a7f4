/** What the results and summaries of all jobs share. May use the shared internal packages. */
package dev.winnow.spark;
