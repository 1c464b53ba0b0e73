// The normalised names of the query parameters by which a list is paged.
export const SIZE = /^(?:limit|pagelimit|perpage|pagesize|size|take|top|count|first|maxresults)$/;
export const OFFSET = /^(?:offset|pageoffset|skip|start)$/;
export const PAGE = /^page(?:number|no|index)?$/;
export const CURSOR =
  /^(?:(?:next|page|start)?cursor|(?:next|page|nextpage|continuation)token|(?:page)?after|continuation)$/;
