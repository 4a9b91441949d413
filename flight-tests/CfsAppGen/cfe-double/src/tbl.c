/* Table Services, and the one file that a table may come from. */
#include "double.h"

#define LARGEST 16384

typedef struct
{
    const App                *owner;
    char                      name[40];
    size_t                    size;
    CFE_TBL_CallbackFuncPtr_t validate;
    uint8                    *active, *offered;
    bool                      updated, locked;
} Table;

static Table tables[4];

static struct
{
    char   path[64];
    uint8  image[LARGEST];
    size_t size;
} file;

static uint8 *copy_of(const void *image, size_t size)
{
    uint8 *copy = malloc(size);
    require(copy != NULL, "out of memory");
    return memcpy(copy, image, size);
}

static Table *own_table(CFE_TBL_Handle_t handle)
{
    require(handle >= 1 && (size_t)handle <= COUNT(tables) && tables[handle - 1].owner == running, "the table is not this app's");
    return &tables[handle - 1];
}

/* Takes over the image. */
static int32 activate(Table *table, uint8 *image)
{
    const int32 status = table->validate ? table->validate(image) : CFE_SUCCESS;
    require(status <= CFE_SUCCESS, "a validation function returns zero or less");
    require(!table->locked, "a table whose address is held cannot be updated");
    free(status == CFE_SUCCESS ? table->active : image);
    if (status == CFE_SUCCESS)
    {
        table->active  = image;
        table->updated = true;
    }
    return status;
}

void tbl_offer(const char *name, const uint8 *image, size_t size)
{
    Table *table = tables;
    while (strcmp(table->name, name) != 0)
    {
        require(++table < tables + COUNT(tables), "no such table");
    }
    require(size == table->size && table->offered == NULL, "an image has its table's size, and waits its turn");
    table->offered = copy_of(image, size);
}

void tbl_store_file(const char *path, const uint8 *image, size_t size)
{
    require(strlen(path) < sizeof(file.path) && size <= LARGEST, "the file is too large, or its path too long");
    strcpy(file.path, path);
    memcpy(file.image, image, file.size = size);
}

void tbl_forget(const App *app)
{
    for (Table *table = tables; table < tables + COUNT(tables); table++)
    {
        if (table->owner == app)
        {
            free(table->active);
            free(table->offered);
            memset(table, 0, sizeof(*table));
        }
    }
}

int32 OS_stat(const char *Path, os_fstat_t *Stats)
{
    require_name(strrchr(Path, '/') + 1, OS_MAX_FILE_NAME - 1, "a file's name holds 19 characters");
    Stats->FileSize = (uint32)file.size;
    return strcmp(Path, file.path) == 0 ? OS_SUCCESS : -1;
}

int32 CFE_TBL_Register(CFE_TBL_Handle_t *Handle, const char *Name, size_t Size, uint16 Options, CFE_TBL_CallbackFuncPtr_t Validate)
{
    Table *table = tables;
    require_name(Name, 15, "a table's name holds 15 characters");
    require(Size > 0 && Size <= LARGEST && Options == CFE_TBL_OPT_DEFAULT, "a plain table holds at most 16384 bytes");
    while (table->owner != NULL)
    {
        require(++table < tables + COUNT(tables), "too many tables");
    }
    *table = (Table) {.owner = running, .size = Size, .validate = Validate};
    snprintf(table->name, sizeof(table->name), "%s.%s", running->name, Name);
    *Handle = (CFE_TBL_Handle_t)(table - tables + 1);
    return CFE_SUCCESS;
}

int32 CFE_TBL_Load(CFE_TBL_Handle_t Handle, CFE_TBL_SrcEnum_t Kind, const void *Source)
{
    Table *table = own_table(Handle);
    if (Kind == CFE_TBL_SRC_FILE && (strcmp(Source, file.path) != 0 || file.size != table->size))
    {
        return FAILED;
    }
    return activate(table, copy_of(Kind == CFE_TBL_SRC_FILE ? file.image : Source, table->size));
}

int32 CFE_TBL_Manage(CFE_TBL_Handle_t Handle)
{
    Table *table = own_table(Handle);
    uint8 *image = table->offered;
    table->offered = NULL;

    /* As in cFE, a failed validation is no failure of this call. */
    return image != NULL && activate(table, image) == CFE_SUCCESS ? CFE_TBL_INFO_UPDATED : CFE_SUCCESS;
}

int32 CFE_TBL_GetAddress(void **Address, CFE_TBL_Handle_t Handle)
{
    Table      *table  = own_table(Handle);
    const int32 status = table->active == NULL ? FAILED : table->updated ? CFE_TBL_INFO_UPDATED : CFE_SUCCESS;
    *Address           = table->active;
    table->updated     = false;
    table->locked      = true;
    return status;
}

int32 CFE_TBL_ReleaseAddress(CFE_TBL_Handle_t Handle)
{
    own_table(Handle)->locked = false;
    return CFE_SUCCESS;
}
