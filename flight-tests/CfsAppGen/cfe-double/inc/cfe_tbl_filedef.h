/* Describes a table's image to the tool that makes a file of it. A text too long for its field does not compile. */
#ifndef CFE_TBL_FILEDEF_H
#define CFE_TBL_FILEDEF_H

#include "cfe.h"

#define CFE_TBL_FILEDEF(Object, Table, Description, File)                                                            \
    typedef char CFE_TBL_TextsFit[sizeof(#Table) <= 40 && sizeof(#Description) <= 32 && sizeof(#File) <= 20 ? 1 : -1]; \
    const void *const CFE_TBL_FileDef = &Object;

#endif
